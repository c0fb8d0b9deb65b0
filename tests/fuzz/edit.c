/* Input: a line with one of the studio's edits, then the text of a scene. */
#include "support/fuzz.h"

#include "studio/edit.h"

/* NULL unless the text is free of even small slips. */
static struct json_document *parse(const char *text)
{
    struct diagnostics *diagnostics = diagnostics_create();
    struct json_document *document = json_parse("text", text, strlen(text), diagnostics);
    if (diagnostics_count(diagnostics, SEVERITY_ERROR))
        json_destroy(&document);
    diagnostics_destroy(&diagnostics);
    return document;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    char *line = take_line(&bytes, &length);
    struct json_document *edit = parse(line);
    struct text scene = {0};
    struct error err;
    text_append_bytes(&scene, bytes, strnlen((const char *)bytes, length));
    if (edit && edit_apply(&scene, edit->root, &err)) {
        struct json_document *edited = parse(scene.data);
        REQUIRE(edited, scene.data);
        json_destroy(&edited);
    }
    text_free(&scene);
    json_destroy(&edit);
    free(line);
    return 0;
}
