/* Draws a plot as inline SVG. The page's style sheet gives its classes their looks. */
#pragma once

#include <stddef.h>
#include <stdio.h>

enum {
    PLOT_MAX_CURVES = 3
};

struct point {
    double x;
    double y; /* NaN breaks the line */
};

enum curve_style {
    CURVE_LINE,
    CURVE_DOTS,
    CURVE_LIMIT,
    CURVE_FAR_LIMIT, /* drawn only if it falls in view of the other curves */
};

struct curve {
    enum curve_style style;
    const struct point *points;
    size_t count;
};

struct plot {
    const char *title;
    const char *x_label;
    const char *y_label;
    double least_height; /* so that the last digits of a steady figure do not fill the plot */
    struct curve curves[PLOT_MAX_CURVES];
};

/* Writes nothing if the first curve has no point that is known. */
void plot_write(FILE *out, const struct plot *plot);
