/* Input: a line such as "places.par#name", then that file's bytes. */
#include "support/fuzz.h"

#include "scene/import/import.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char *name = take_line(&bytes, &length), *entry = strchr(name, '#');
    if (entry)
        *entry++ = '\0';
    struct import_params params = {name, bytes, length, entry, .dive = (double)(length % 2)};
    struct diagnostics *diagnostics = diagnostics_create();
    char *text = import_scene(&params, diagnostics);
    require_explained(text, &diagnostics);
    if (text) {
        struct scene *scene = require_scene(text);
        scene_destroy(&scene);
    }
    free(text);
    free(name);
    return 0;
}
