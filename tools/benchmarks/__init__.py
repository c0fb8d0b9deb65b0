"""Speed and memory, measured side by side with baselines and peers. Run tools/bench."""
