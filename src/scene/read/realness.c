/* Formulas and traps are evaluated on the device, where a complex argument to a real function would
 * only give a wrong picture. So each is tried here, at a point with nothing special about it. */
#include "scene/read/reader.h"

#include "scene/timeline/moment.h"

static bool is_complex(struct moment *moment, const struct expr *expr, int node)
{
    struct big number;
    big_init(&number, 64);
    expr_evaluate_node(&number, expr, node, &moment->values);
    bool found = big_is_finite(&number) && !big_is_real(&number);
    big_clear(&number);
    return found;
}

static bool set_inputs(struct moment *moment, const struct value *value)
{
    const struct track *tracks = moment->timeline->tracks;
    struct big *inputs = moment->values.inputs;
    big_set_d(&inputs[INPUT_Z], -0.3711, 0.5923);
    big_set_d(&inputs[INPUT_PIXEL], 0.2137, -0.4479);
    big_set_d(&inputs[INPUT_N], 1, 0);
    big_set(&inputs[INPUT_C], &inputs[INPUT_PIXEL]);
    bool needs_c = value->uses & USES(INPUT_C) &&
                   moment_entry(moment, &tracks[KEY_C])->value->kind != VALUE_WORD;
    return moment_prepare(moment, value->uses) &&
           (!needs_c || moment_resolve(moment, &tracks[KEY_C], 0, &inputs[INPUT_C])) &&
           moment_resolve(moment, &tracks[KEY_POWER], 0, &inputs[INPUT_POWER]);
}

static void verify_expression(struct reader *reader, struct moment *moment,
                              const struct track *track, const struct value *value)
{
    static const char fix[] = "take re(), im() or abs() of it";
    const struct expr *expr = value->expr;
    for (const struct expr_node *node = expr->nodes; node < expr->nodes + expr->count; node++) {
        const struct expr_operator *function = &expr_operators[node->op];
        for (int i = 0; function->needs_reals && i < function->arity; i++) {
            if (is_complex(moment, expr, node->args[i])) {
                reader_error(reader, json_text_place(value->json, node->offset, node->length), fix,
                             "`%s` takes real numbers, and its argument %d is not real",
                             function->name, i + 1);
                return;
            }
        }
    }
    if (key_id(track->key) == KEY_TRAP && is_complex(moment, expr, expr->count - 1))
        reader_error(reader, json_place(value->json), fix, "`trap` is not real");
}

void verify_realness(struct reader *reader)
{
    struct moment moment;
    moment_init(&moment, reader->timeline, ORDINARY_BITS);
    const struct track *track;
    for (size_t i = 0; (track = timeline_track(reader->timeline, i)); i++) {
        for (const struct track_entry *entry = track->entries;
             entry && track->key->type == TYPE_EXPRESSION; entry = track_next(track, entry)) {
            const struct value *value = entry->value;
            if (value->kind != VALUE_EXPRESSION || value->named || value->json != entry->json)
                continue;
            moment_seek(&moment, entry->frame, NULL);
            if (set_inputs(&moment, value))
                verify_expression(reader, &moment, track, value);
        }
    }
    moment_clear(&moment);
}
