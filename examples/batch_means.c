/* A procedure for harness.CommandProcedure: 20 batch means, read as binary blocks.
 *
 *     cc -O2 -o batch_means batch_means.c -lm
 *     ./batch_means [FIRST_BATCH_SIZE]
 *
 * It doubles the batch size until the interval is as precise as the request asks.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

enum { BATCHES = 20, BLOCK = 8192 };
static const double HALF_PI = 1.57079632679489662;

/* The two-sided critical value of Student's t, by bisection on its series for odd freedom. */
static double t_critical(double confidence, int freedom) {
    double low = 0, high = HALF_PI;
    for (int step = 0; step < 60; step++) {
        double angle = (low + high) / 2, c = cos(angle), term = c, sum = 0;
        for (int k = 1; k < freedom; k += 2) {
            sum += term;
            term *= c * c * (k + 1) / (k + 2);
        }
        if (angle + sin(angle) * sum < confidence * HALF_PI) low = angle;
        else high = angle;
    }
    return sqrt(freedom) * tan(low);
}

static double read_mean(long long size) {
    static double block[BLOCK];
    double sum = 0;
    for (long long left = size; left > 0; left -= BLOCK) {
        size_t count = left < BLOCK ? left : BLOCK;
        if (fread(block, sizeof(double), count, stdin) != count) exit(0); /* the run is over */
        for (size_t i = 0; i < count; i++) sum += block[i];
    }
    return sum / size;
}

static void answer(long long size, double confidence, double relative, double absolute) {
    double means[BATCHES], t = t_critical(confidence, BATCHES - 1);
    for (int known = 0;; known = BATCHES / 2, size *= 2) {
        printf("binary %lld\n", (BATCHES - known) * size);
        fflush(stdout);
        for (int i = known; i < BATCHES; i++) means[i] = read_mean(size);

        double offset = 0, spread = 0;
        for (int i = 0; i < BATCHES; i++) offset += (means[i] - means[0]) / BATCHES;
        double mean = means[0] + offset;
        for (int i = 0; i < BATCHES; i++) spread = hypot(spread, means[i] - mean);
        if (spread == 0) {
            printf("degenerate the batch means are tied\n");
            return;
        }
        double half = t * spread / sqrt(BATCHES * (BATCHES - 1));
        double goal = relative ? relative * fabs(mean) : absolute ? absolute : INFINITY;
        if (half <= goal) {
            printf("interval %.17g %.17g %.17g batch_size=%lld degrees_of_freedom=%d\n", mean,
                   mean - half, mean + half, size, BATCHES - 1);
            return;
        }
        for (int i = 0; i < BATCHES / 2; i++) means[i] = (means[2 * i] + means[2 * i + 1]) / 2;
    }
}

int main(int argc, char **argv) {
    char line[256];
    double confidence, relative, absolute;
#ifdef _WIN32
    _setmode(_fileno(stdin), _O_BINARY); /* text mode drops or stops at some bytes of a double */
#endif
    while (fgets(line, sizeof line, stdin)) {
        if (sscanf(line, "request %*d %*f %lf %lf %lf", &confidence, &relative, &absolute) != 3) {
            fprintf(stderr, "expected a request, not %s", line);
            return 1;
        }
        answer(argc > 1 ? atoll(argv[1]) : 1000, confidence, relative, absolute);
        fflush(stdout);
    }
    return 0;
}
