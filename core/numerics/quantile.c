#include "numerics/quantile.h"

/* Hoare's selection: afterwards no value before `rank` is greater, and none after it is less. */
static void select_rank(double *values, ptrdiff_t count, ptrdiff_t rank) {
    ptrdiff_t low = 0;
    ptrdiff_t high = count - 1;
    while (low < high) {
        const double pivot = values[rank];
        ptrdiff_t up = low;
        ptrdiff_t down = high;
        while (up <= down) {
            while (values[up] < pivot) {
                up++;
            }
            while (pivot < values[down]) {
                down--;
            }
            if (up <= down) {
                const double held = values[up];
                values[up++] = values[down];
                values[down--] = held;
            }
        }
        low = down < rank ? up : low;
        high = rank < up ? down : high;
    }
}

double quantile_of(double *values, size_t count, double probability) {
    const double place = probability * (double)(count - 1);
    const size_t rank = (size_t)place;
    select_rank(values, (ptrdiff_t)count, (ptrdiff_t)rank);
    if (rank + 1 == count) {
        return values[rank];
    }
    double next = values[rank + 1];
    for (size_t i = rank + 2; i < count; i++) {
        next = values[i] < next ? values[i] : next;
    }
    return values[rank] + (place - (double)rank) * (next - values[rank]);
}
