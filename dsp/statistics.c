#include "dsp/statistics.h"

/* Hoare's selection. */
double median(double *values, int count)
{
    int middle = count / 2;
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = values[middle];
        int i = low;
        int j = high;
        while (i <= j) {
            while (values[i] < pivot)
                i++;
            while (values[j] > pivot)
                j--;
            if (i <= j) {
                double swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < middle ? i : low;
        high = i > middle ? j : high;
    }
    return values[middle];
}
