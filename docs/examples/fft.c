/* A radix-2 FFT in single precision, as a program for `ntt audit --command`. */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The transform of x[0], x[stride], ... into out[0], out[1], ... */
static void fft(const float complex* x, float complex* out, int n, int stride) {
    if (n == 1) {
        out[0] = x[0];
        return;
    }
    fft(x, out, n / 2, 2 * stride);
    fft(x + stride, out + n / 2, n / 2, 2 * stride);
    for (int k = 0; k < n / 2; k++) {
        float complex twiddle = cexp(-2 * I * acos(-1) * k / n);
        float complex even = out[k], odd = twiddle * out[k + n / 2];
        out[k] = even + odd;
        out[k + n / 2] = even - odd;
    }
}

int main(void) {
    int n;
    if (scanf("%d", &n) != 1 || n < 1) return 1;
    if (n & (n - 1)) return 77; /* a size that this FFT does not take */
    float complex *x = malloc(n * sizeof *x), *out = malloc(n * sizeof *out);
    if (!x || !out) return 1;
    for (int j = 0; j < n; j++) {
        float re, im;
        if (scanf("%f %f", &re, &im) != 2) return 1;
        x[j] = re + im * I;
    }
    fft(x, out, n, 1);
    for (int k = 0; k < n; k++) printf("%.9g %.9g\n", crealf(out[k]), cimagf(out[k]));
    free(x);
    free(out);
    return 0;
}
