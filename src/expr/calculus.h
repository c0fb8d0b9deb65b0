/* How a circuit's outputs change with its inputs. */
#pragma once

#include "expr/circuit.h"

/* The derivative of `f` when z moves along `dz` and the pixel along `dpixel`. */
struct wires differentiate(struct circuit *circuit, struct wires f, struct wires dz,
                           struct wires dpixel);

enum { MOST_TAPS = 32 };

/* Wires whose values a perturbed step cannot work out well enough from a rounded reference point.
 * The reference orbit supplies tap k at PORT_TAP + k. */
struct taps {
    wire wires[MOST_TAPS];
    int count;
};

/* True if perturb() takes `f`: sums, products and abs of z and the pixel. */
bool can_perturb(const struct circuit *circuit, struct wires f);

/* f(z + dz, pixel + dpixel) - f(z, pixel), with nothing large left to cancel. With `without_slope`
 * it leaves out the term that is linear in dz. Adds the taps that it needs, unless `taps` is NULL.
 */
struct wires perturb(struct circuit *circuit, struct wires f, struct taps *taps,
                     bool without_slope);
