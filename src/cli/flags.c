#include "cli/flags.h"

#include "cli/terminal/terminal.h"

#define AT(member) offsetof(struct options, member)

static const char *const engines[] = {"slurm", "parallel", NULL};

/* clang-format off */
const struct flag flags[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {"output", "FILE", AT(output), TAKES_FILE, .letter = 'o',
        .help = "Where to write. The extension picks the format, and - is standard output."},
    [FLAG_FORMAT] = {"format", "NAME", AT(format), TAKES_TEXT,
        .help = "The format, for a file whose name does not show it. With null, render "
                "draws the frames and throws them away."},
    [FLAG_SET] = {"set", "KEY=VALUE", AT(settings), TAKES_SETTING,
        .help = "Override a scene key, in the keyframes too. VALUE is JSON or plain text; "
                "vars.k=2 sets one member. May be repeated."},
    [FLAG_SIZE] = {"size", "SIZE", AT(settings), TAKES_SIZE,
        .help = "Override the width and height, keeping the framing: 1280x720, 50%, or 720p for "
                "the shorter side."},
    [FLAG_KEYFRAME] = {"keyframe", "NAME|N", AT(keyframe), TAKES_TEXT,
        .excludes = FLAG(TIME) | FLAG(FRAME),
        .help = "Pick a keyframe by its name, or by its number from 1 in time order."},
    [FLAG_TIME] = {"time", "T", AT(time), TAKES_SECONDS, .excludes = FLAG(FRAME),
        .help = "Pick a time, in seconds or as m:ss."},
    [FLAG_FRAME] = {"frame", "N", AT(frame), TAKES_INTEGER, .max = INT32_MAX,
        .help = "Pick a frame; the first is 0."},
    [FLAG_FRAMES] = {"frames", "A-B", AT(frames), TAKES_RANGE,
        .excludes = FLAGS_INSTANT | FLAG(SHARD),
        .help = "Work on frames A to B, inclusive."},
    [FLAG_SHARD] = {"shard", "I/N", AT(shard), TAKES_SHARD,
        .help = "Split the film into N parts at segment borders and render part I, from 1."},
    [FLAG_FRESH] = {"fresh", NULL, AT(fresh), TAKES_NOTHING,
        .help = "Start over, where an interrupted run would otherwise be resumed."},
    [FLAG_IF_CHANGED] = {"if-changed", NULL, AT(if_changed), TAKES_NOTHING,
        .help = "Skip the work when the output is up to date with the scene, its files, the "
                "settings and this version."},
    [FLAG_REPRODUCIBLE] = {"reproducible", NULL, AT(reproducible), TAKES_NOTHING,
        .help = "Write identical bytes on every run with this build, device, driver and "
                "libraries, whatever the number of cores. Previews and joins always do."},
    [FLAG_HARDWARE] = {"hardware", NULL, AT(hardware), TAKES_NOTHING,
        .help = "Encode with NVENC, QSV, VA-API, AMF or VideoToolbox if one of them works, and "
                "otherwise in software."},
    [FLAG_HARDWARE_DEVICE] = {"hardware-device", "NODE|N", AT(hardware_device), TAKES_TEXT,
        .help = "The GPU that encodes: a node such as /dev/dri/renderD129, or NVIDIA's number "
                "for it. Implies --hardware."},
    [FLAG_SHEET] = {"sheet", NULL, AT(sheet), TAKES_NOTHING, .excludes = FLAGS_INSTANT,
        .help = "Draw a labelled contact sheet: every keyframe, or 12 times if there are none."},
    [FLAG_WATCH] = {"watch", NULL, AT(watch), TAKES_NOTHING,
        .help = "Keep running, and draw again whenever the scene or a file that it names is saved."},
    [FLAG_GRAPHICS] = {"graphics", "KIND", AT(graphics), TAKES_CHOICE, .choices = graphics_names,
        .excludes = FLAG(OUTPUT) | FLAG(FORMAT) | FLAG(JSON),
        .help = "Draw in the terminal with kitty, iterm2, sixel or blocks, without asking it "
                "what it supports."},
    [FLAG_PLOT] = {"plot", "FILE", AT(plot), TAKES_FILE, .excludes = FLAG(JSON),
        .help = "Chart the animated values and the path of c in an SVG file."},
    [FLAG_ENGINE] = {"engine", "NAME", AT(engine), TAKES_CHOICE, .choices = engines,
        .help = "What runs the shards: slurm or parallel. By default Slurm, if it is set up."},
    [FLAG_SHARDS] = {"shards", "N", AT(shards), TAKES_INTEGER, .min = 1, .max = 10000000,
        .help = "How many parts to split the film into."},
    [FLAG_ZOOM] = {"zoom", "Z", AT(zoom), TAKES_TEXT,
        .help = "First wander down through rich places, and end near this zoom, such as 1e60."},
    [FLAG_SEED] = {"seed", "TEXT", AT(seed), TAKES_TEXT,
        .help = "Any text, such as a commit's hash, which decides the way down."},
    [FLAG_DIVE] = {"dive", "SECONDS", AT(dive), TAKES_SECONDS,
        .help = "Make a film this long that zooms from the whole set to the location."},
    [FLAG_FORCE] = {"force", NULL, AT(force), TAKES_NOTHING,
        .help = "Replace the file if it exists."},
    [FLAG_PORT] = {"port", "N", AT(port), TAKES_INTEGER, .max = 65535,
        .help = "The port to listen on; by default the scene's last, or any free one."},
    [FLAG_DEVICE] = {"device", "N|NAME", AT(device), TAKES_TEXT,
        .help = "The Vulkan device, by number or by part of its name. Overrides "
                "ESCAPEMENT_DEVICE."},
    [FLAG_JSON] = {"json", NULL, AT(json), TAKES_NOTHING,
        .help = "Report the result as JSON on standard output."},
    [FLAG_QUIET] = {"quiet", NULL, AT(quiet), TAKES_NOTHING, .letter = 'q',
        .excludes = FLAG(VERBOSE),
        .help = "Print only warnings and errors."},
    [FLAG_VERBOSE] = {"verbose", NULL, AT(verbose), TAKES_NOTHING, .letter = 'v',
        .help = "Print details of the work as well."},
    [FLAG_HELP] = {"help", NULL, AT(help), TAKES_NOTHING, .letter = 'h',
        .help = "Explain the command."},
    [FLAG_VERSION] = {"version", NULL, AT(version), TAKES_NOTHING,
        .help = "Print the version."},
};
/* clang-format on */
