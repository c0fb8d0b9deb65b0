/* Runs a circuit on the host, in MPFR. */
#pragma once

#include "expr/circuit.h"

struct machine {
    const struct circuit *circuit;
    struct cone cone;
    mpfr_t *values; /* by wire, for those in the cone */
    struct big z, pixel;
    long n;
};

/* Prepares to compute `outputs`. The inputs start as zero. */
void machine_init(struct machine *machine, const struct circuit *circuit, const wire *outputs,
                  int output_count, mpfr_prec_t bits);
void machine_clear(struct machine *machine);

void machine_run(struct machine *machine);
void machine_read(const struct machine *machine, struct wires output, struct big *out);

/* Evaluates once, at the precision of `out`. */
void circuit_evaluate(const struct circuit *circuit, struct wires f, const struct big *z,
                      const struct big *pixel, struct big *out);
