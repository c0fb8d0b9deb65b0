#include "scene/entries.h"

#include "base/names.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { LISTED_NAMES = 5, LONGEST_NAME = 1000 };

/* Takes all before the first of `stops` that is outside comments and quotes. */
static struct slice take_code_until(struct slice *rest, const char *stops)
{
    const char *start = rest->start;
    while (!slice_is_empty(*rest) && !strchr(stops, *rest->start)) {
        char opener = *rest->start++;
        if (opener == ';')
            slice_take_until(rest, "\n");
        else if (opener == '"')
            slice_split(rest, "\"\n");
    }
    return (struct slice){start, rest->start};
}

/* The last line of `heading` that holds more than a comment. */
static struct slice find_name(struct slice heading)
{
    struct slice name = {heading.end, heading.end};
    while (!slice_is_empty(heading)) {
        struct slice line = slice_split(&heading, "\n");
        line = slice_split(&line, ";");
        if (!slice_is_empty(line))
            name = line;
    }
    return name;
}

static bool is_side_entry(struct slice name)
{
    return slice_is(name, "comment") || slice_starts_with(name, "frm:") ||
           slice_starts_with(name, "ifs:") || slice_starts_with(name, "lsys:");
}

bool entry_next(struct slice *rest, struct entry *entry)
{
    do {
        entry->name = find_name(take_code_until(rest, "{"));
        if (slice_is_empty(*rest))
            return false;
        rest->start++;
        entry->body = take_code_until(rest, "{}");
        entry->is_closed = slice_starts_with(*rest, "}");
        rest->start += entry->is_closed;
    } while (is_side_entry(entry->name));
    return true;
}

/* A value may go on over several lines, each but the last ending in a backslash. */
static struct slice take_value(struct slice *body, const char *stops)
{
    struct slice value = slice_take_until(body, stops);
    while (!slice_is_empty(value) && value.end[-1] == '\\' && !slice_is_empty(*body)) {
        slice_skip(body, " \t\n");
        struct slice more = slice_take_until(body, stops);
        if (slice_is_empty(more))
            break;
        value.end = more.end;
    }
    return value;
}

bool entry_next_setting(struct slice *body, struct setting *setting)
{
    for (slice_skip(body, " \t\n"); slice_starts_with(*body, ";"); slice_skip(body, " \t\n"))
        slice_take_until(body, "\n");
    if (slice_is_empty(*body))
        return false;
    setting->key = slice_take_until(body, " \t\n;=");
    setting->value = (struct slice){body->start, body->start};
    slice_skip(body, " \t");
    setting->has_value = slice_starts_with(*body, "=");
    if (!setting->has_value)
        return true;
    body->start++;
    slice_skip(body, " \t");
    bool is_quoted = slice_starts_with(*body, "\"");
    body->start += is_quoted;
    setting->value = take_value(body, is_quoted ? "\"\n" : " \t\n;");
    body->start += is_quoted && !slice_is_empty(*body);
    return true;
}

static struct slice find_title(struct entry entry)
{
    for (struct setting setting; entry_next_setting(&entry.body, &setting);) {
        if (slice_is(setting.key, "title"))
            return setting.value;
    }
    return entry.name;
}

static bool is_loosely(struct slice name, const char *wanted)
{
    char *copy = slice_copy(name);
    bool same = names_match(copy, wanted);
    free(copy);
    return same;
}

static bool fail_unknown(const char *text, const char *wanted, const char *kind, struct error *err)
{
    struct suggestion suggestion = {.typed = wanted};
    struct text names = {0};
    char *nearest = NULL;
    size_t count = 0;
    struct entry entry;
    for (struct slice rest = slice_of(text); entry_next(&rest, &entry); count++) {
        if (count < LISTED_NAMES)
            text_printf(&names, "%s`%.*s`", count ? ", " : "", QUOTED(entry.name));
        char *name = slice_copy(entry.name);
        suggestion_offer(&suggestion, name);
        if (suggestion.nearest == name) {
            free(nearest);
            nearest = name;
        } else {
            free(name);
        }
    }
    if (count > LISTED_NAMES)
        text_printf(&names, " and %zu more", count - LISTED_NAMES);
    if (nearest)
        error_set(err, STATUS_BAD_INPUT, "no %s is named `%.80s`; did you mean `%s`?", kind, wanted,
                  nearest);
    else
        error_set(err, STATUS_BAD_INPUT, "no %s is named `%.80s`; it has %s", kind, wanted,
                  names.data);
    free(nearest);
    text_free(&names);
    return false;
}

bool entry_find(const char *text, const char *wanted, const char *kind, struct entry *entry,
                struct error *err)
{
    struct slice rest = slice_of(text);
    if (!entry_next(&rest, entry))
        return FAIL(err, STATUS_BAD_INPUT, "no %s found: expected a name, then settings in braces",
                    kind);
    if (!wanted)
        return true;
    if (strlen(wanted) > LONGEST_NAME)
        return FAIL(err, STATUS_BAD_INPUT, "a name is at most %d bytes long", LONGEST_NAME);
    bool found = false;
    struct entry next = *entry;
    do {
        bool is_exact = slice_is(next.name, wanted);
        if (is_exact ||
            (!found && (is_loosely(next.name, wanted) || is_loosely(find_title(next), wanted)))) {
            *entry = next;
            found = true;
        }
        if (is_exact)
            break;
    } while (entry_next(&rest, &next));
    return found || fail_unknown(text, wanted, kind, err);
}
