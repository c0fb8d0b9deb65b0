#include "cli/flags.h"

#include "cli/terminal/terminal.h"

#define AT(field) offsetof(struct options, field)

static const char *const engines[] = {"slurm", "parallel", NULL};

/* clang-format off */
const struct flag flags[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {"output", TAKES_FILE, AT(output), "FILE", .letter = 'o',
        .help = "Where to write. The extension picks the format, and - is standard output."},
    [FLAG_FORMAT] = {"format", TAKES_TEXT, AT(format), "NAME",
        .help = "The format, for a file whose name does not show it. With null, frames are "
                "rendered and thrown away."},
    [FLAG_SET] = {"set", TAKES_SETTING, AT(settings), "KEY=VALUE",
        .help = "Override a scene key, in the keyframes too. VALUE is JSON or plain text; "
                "vars.k=2 sets one member. May be repeated."},
    [FLAG_SIZE] = {"size", TAKES_SIZE, AT(settings), "WxH",
        .help = "Override the width and height, keeping the framing."},
    [FLAG_KEYFRAME] = {"keyframe", TAKES_TEXT, AT(keyframe), "NAME",
        .excludes = FLAG(TIME) | FLAG(FRAME),
        .help = "Pick a keyframe by its name, or by its number from 1 in time order."},
    [FLAG_TIME] = {"time", TAKES_SECONDS, AT(time), "T", .excludes = FLAG(FRAME),
        .help = "Pick a time, in seconds or as m:ss."},
    [FLAG_FRAME] = {"frame", TAKES_INTEGER, AT(frame), "N", .most = INT32_MAX,
        .help = "Pick a frame; the first is 0."},
    [FLAG_FRAMES] = {"frames", TAKES_RANGE, AT(frames), "A-B",
        .excludes = FLAGS_INSTANT | FLAG(SHARD),
        .help = "Work on frames A to B, inclusive."},
    [FLAG_SHARD] = {"shard", TAKES_SHARE, AT(shard), "I/N",
        .help = "Split the film into N parts at segment borders and render part I, from 1."},
    [FLAG_FRESH] = {"fresh", TAKES_NOTHING, AT(fresh),
        .help = "Start over, where an interrupted run would otherwise be resumed."},
    [FLAG_IF_CHANGED] = {"if-changed", TAKES_NOTHING, AT(if_changed),
        .help = "Skip the work when the output is up to date with the scene, its files, the "
                "settings and this version."},
    [FLAG_REPRODUCIBLE] = {"reproducible", TAKES_NOTHING, AT(reproducible),
        .help = "Write identical bytes on every run with this build and driver, whatever the "
                "number of cores."},
    [FLAG_SHEET] = {"sheet", TAKES_NOTHING, AT(sheet), .excludes = FLAGS_INSTANT,
        .help = "Draw a labelled contact sheet: every keyframe, or 12 times if there are none."},
    [FLAG_WATCH] = {"watch", TAKES_NOTHING, AT(watch),
        .help = "Keep running, and draw again whenever the scene is saved."},
    [FLAG_GRAPHICS] = {"graphics", TAKES_CHOICE, AT(graphics), "KIND", .choices = graphics_names,
        .excludes = FLAG(OUTPUT) | FLAG(FORMAT) | FLAG(JSON),
        .help = "Draw in the terminal with kitty, iterm2, sixel or blocks, without asking it "
                "what it supports."},
    [FLAG_PLOT] = {"plot", TAKES_FILE, AT(plot), "FILE",
        .help = "Chart the animated values and the path of c in an SVG file."},
    [FLAG_ENGINE] = {"engine", TAKES_CHOICE, AT(engine), "NAME", .choices = engines,
        .help = "What runs the shards: slurm or parallel."},
    [FLAG_SHARDS] = {"shards", TAKES_INTEGER, AT(shards), "N", .least = 1, .most = 10000000,
        .help = "How many parts to split the film into."},
    [FLAG_DIVE] = {"dive", TAKES_SECONDS, AT(dive), "SECONDS",
        .help = "Make a film this long that zooms from the whole set to the location."},
    [FLAG_FORCE] = {"force", TAKES_NOTHING, AT(force),
        .help = "Replace the file if it exists."},
    [FLAG_PORT] = {"port", TAKES_INTEGER, AT(port), "N", .most = 65535,
        .help = "The port to listen on; by default any free one."},
    [FLAG_DEVICE] = {"device", TAKES_TEXT, AT(device), "NAME",
        .help = "The Vulkan device, by number or by part of its name. Overrides "
                "ESCAPEMENT_DEVICE."},
    [FLAG_JSON] = {"json", TAKES_NOTHING, AT(json),
        .help = "Report the result as JSON on standard output."},
    [FLAG_QUIET] = {"quiet", TAKES_NOTHING, AT(quiet), .letter = 'q', .excludes = FLAG(VERBOSE),
        .help = "Print only warnings and errors."},
    [FLAG_VERBOSE] = {"verbose", TAKES_NOTHING, AT(verbose), .letter = 'v',
        .help = "Print details of the work as well."},
    [FLAG_HELP] = {"help", TAKES_NOTHING, AT(help), .letter = 'h',
        .help = "Explain the command."},
    [FLAG_VERSION] = {"version", TAKES_NOTHING, AT(version),
        .help = "Print the version."},
};
/* clang-format on */
