#include "find/find.h"
#include "base/file.h"
#include "cli/scene_input.h"
#include "find/write.h"
#include "media/output_file.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { MIN_WANDER_DEPTH = 2 };

static bool read_depth(const char *zoom, double *depth, struct error *err)
{
    MPFR_DECL_INIT(number, 53);
    bool is_number = mpfr_set_str(number, zoom, 10, MPFR_RNDN) == 0;
    mpfr_log10(number, number, MPFR_RNDN);
    *depth = mpfr_get_d(number, MPFR_RNDN);
    return (is_number && *depth >= MIN_WANDER_DEPTH && *depth <= MAX_WANDER_DEPTH) ||
           FAIL(err, STATUS_BAD_INPUT,
                "--zoom %.200s: expected a number from 1e%d to 1e%d, such as 1e60", zoom,
                MIN_WANDER_DEPTH, MAX_WANDER_DEPTH);
}

static bool check_flags(const struct options *options, const struct film *film, struct error *err)
{
    double longest = floor((double)MAX_FRAMES * film->fps_denominator / film->fps_numerator);
    if ((options->given & FLAG(DIVE)) && !(options->dive > 0 && options->dive <= longest))
        return FAIL(err, STATUS_BAD_INPUT, "--dive must be more than 0 and at most %.0f seconds",
                    longest);
    if (options->seed && !options->zoom)
        return FAIL(err, STATUS_BAD_INPUT,
                    "--seed picks a way down, so it needs a --zoom to go to");
    if (options->json && options->dive > 0 && !options->output)
        return FAIL(err, STATUS_BAD_INPUT,
                    "--dive with --json needs -o, to say where the film goes");
    return !options->output || options->force || output_check_absent(options->output, err);
}

/* The scene's folder, if files that it names would not be found from the output's. */
static char *folder_left_behind(const char *input, const char *output)
{
    char *folders[2];
    for (int i = 0; i < 2; i++) {
        char *path = path_absolute(NULL, i ? output : input);
        folders[i] = path_folder(path);
        free(path);
    }
    bool stays = strcmp(folders[0], folders[1]) == 0;
    free(folders[1]);
    if (!stays)
        return folders[0];
    free(folders[0]);
    return NULL;
}

static bool save(const struct options *options, const struct find_params *search,
                 const struct minibrot *found, struct console *console, struct error *err)
{
    const char *output = options->output ? options->output : "-";
    char *folder = folder_left_behind(options->operands.items[0], output);
    struct found_scene_params params = {search->scene, search->frame, found, options->dive, folder};
    struct text scene = {0};
    bool ok = write_found_scene(&params, &scene, err) &&
              output_file_save(&(struct output_file_params){.path = output, .durable = true},
                               scene.data, scene.length, err);
    if (ok && !output_is_in_place(output))
        console_say(console, REMARK_NOTICE, "wrote %s: a minibrot of period %" PRId64 " at zoom %s",
                    output, found->period, found->zoom);
    text_free(&scene);
    free(folder);
    return ok;
}

static void print_json(const struct minibrot *found)
{
    struct text members = {0};
    minibrot_write_json(found, &members);
    printf("{%s}\n", members.data);
    text_free(&members);
}

static void print_table(const struct minibrot *found)
{
    printf("period         %" PRId64 "\ncenter         %s\n               %s\nzoom           %s\n"
           "rotation       %.15g\n",
           found->period, found->center[0], found->center[1], found->zoom, found->rotation);
    if (found->stretch != 1)
        printf("stretch        %.15g\nstretch_angle  %.15g\n", found->stretch,
               found->stretch_angle);
}

static bool run(const struct options *options, struct console *console, struct error *err)
{
    struct scene *scene = scene_input_load(options, console, err);
    struct find_params params = {scene, .seed = options->seed, .plans_dive = options->dive > 0};
    bool ok = scene && check_flags(options, scene_film(scene), err) &&
              (!options->zoom || read_depth(options->zoom, &params.depth, err)) &&
              scene_input_instant(options, scene, &params.frame, err);
    params.monitor = console_monitor(console);
    struct minibrot found = {0};
    bool writes_scene = options->output || params.plans_dive;
    ok = ok && find_minibrot(&params, &found, err) &&
         (!writes_scene || save(options, &params, &found, console, err));
    if (ok && options->json)
        print_json(&found);
    else if (ok && !writes_scene)
        print_table(&found);
    minibrot_clear(&found);
    scene_destroy(&scene);
    return ok;
}

const struct command find_command = {
    .name = "find",
    .usage =
        "SCENE [--keyframe NAME|N | --time T] [--zoom Z [--seed S]] [--dive SECONDS] [-o SCENE]",
    .summary = "Find a minibrot in a view, or wander down to a new one.",
    .details = "It finds the one of lowest period in the picture. -o writes the scene with the "
               "camera there, and with --dive a film that goes there.",
    .flags = FLAG(SET) | FLAGS_INSTANT | FLAG(ZOOM) | FLAG(SEED) | FLAG(DIVE) | FLAG(OUTPUT) |
             FLAG(FORCE) | FLAG(JSON),
    .min_operands = 1,
    .max_operands = 1,
    .run = run,
};
