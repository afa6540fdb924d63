/* A simulator for harness.CommandProcess: the delays in an M/M/1 queue that starts empty.
 *
 *     cc -O2 -o mm1 mm1.c -lm
 *     ./mm1 LOAD SEED
 *
 * The service rate is 1, so the mean delay is LOAD / (1 - LOAD).
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint64_t state;

/* The generator of POSIX's drand48, which Windows lacks. */
static double uniform(void) {
    state = (state * 0x5DEECE66D + 11) & 0xFFFFFFFFFFFF;
    return ldexp((double)state, -48);
}

static double exponential(double rate) { return -log(1 - uniform()) / rate; }

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: mm1 LOAD SEED\n");
        return 2;
    }
    double load = atof(argv[1]), delay = 0;
    state = (uint64_t)atol(argv[2]) << 16 | 0x330E;
    while (printf("%.17g\n", delay) > 0) { /* the harness ends the run when it has enough */
        double service = exponential(1);
        delay = fmax(0, delay + service - exponential(load));
    }
    return 0;
}
