/* Draws a plot as inline SVG. */
#include "rxd/report/plot.h"

#include <math.h>
#include <stdbool.h>

#include "rxd/report/markup.h"

enum {
    WIDTH = 480,
    HEIGHT = 220,
    LEFT = 56,
    RIGHT = WIDTH - 14,
    TOP = 8,
    BOTTOM = HEIGHT - 38,
    TICKS = 5, /* about this many on each axis */
};

struct axis {
    double min;
    double max;
    double step;
    int from_px;
    int to_px;
};

struct frame {
    struct axis x;
    struct axis y;
};

static void take_in(struct axis *axis, double value)
{
    axis->min = fmin(axis->min, value);
    axis->max = fmax(axis->max, value);
}

/* Leaves `margin` of the range free at each end, and picks a step of 1, 2 or 5. */
static void settle(struct axis *axis, double margin)
{
    double range = axis->max - axis->min;
    double room = range > 1e-9 * fmax(fabs(axis->max), 1e-3) ? margin * range : 1;
    axis->min -= room;
    axis->max += room;
    double rough = (axis->max - axis->min) / TICKS;
    double decade = pow(10, floor(log10(rough)));
    double multiple = rough / decade;
    axis->step = decade * (multiple < 1.5 ? 1 : multiple < 3.5 ? 2 : multiple < 7.5 ? 5 : 10);
}

static double place(const struct axis *axis, double value)
{
    return axis->from_px +
           (axis->to_px - axis->from_px) * (value - axis->min) / (axis->max - axis->min);
}

static bool is_known(struct point point)
{
    return isfinite(point.x) && isfinite(point.y);
}

static bool frame_plot(const struct plot *plot, struct frame *frame)
{
    *frame = (struct frame){{NAN, NAN, 0, LEFT, RIGHT}, {NAN, NAN, 0, BOTTOM, TOP}};
    for (const struct curve *curve = plot->curves; curve < plot->curves + PLOT_MAX_CURVES;
         curve++) {
        for (size_t i = 0; i < curve->count && curve->style != CURVE_FAR_LIMIT; i++) {
            take_in(&frame->x, curve->points[i].x);
            if (is_known(curve->points[i]))
                take_in(&frame->y, curve->points[i].y);
        }
        if (isnan(frame->y.min))
            return false;
    }
    double middle = (frame->y.min + frame->y.max) / 2;
    take_in(&frame->y, middle - plot->least_height / 2);
    take_in(&frame->y, middle + plot->least_height / 2);
    settle(&frame->x, 0.01);
    settle(&frame->y, 0.06);
    return true;
}

static void write_ticks(FILE *out, const struct axis *axis, bool upright)
{
    double first = ceil(axis->min / axis->step);
    for (int i = 0; i <= 2 * TICKS && (first + i) * axis->step <= axis->max; i++) {
        double value = (first + i) * axis->step + 0.0; /* the sum turns -0 into 0 */
        double at = place(axis, value);
        if (upright)
            (void)fprintf(out,
                          "<path class=\"grid\" d=\"M%d %.1fH%d\"/><text class=\"y\" x=\"%d\" "
                          "y=\"%.1f\">%.10g</text>",
                          LEFT, at, RIGHT, LEFT - 5, at + 4, value);
        else
            (void)fprintf(
                out,
                "<path class=\"grid\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\">%.10g</text>",
                at, TOP, BOTTOM, at, BOTTOM + 14, value);
    }
}

/* The points of a line that fall in one column of pixels are drawn as their extremes. */
static void write_line(FILE *out, const struct frame *frame, const struct curve *curve)
{
    char pen = 'M';
    for (size_t i = 0; i < curve->count;) {
        struct point first = curve->points[i++];
        if (!is_known(first) || first.y < frame->y.min || first.y > frame->y.max) {
            pen = 'M';
            continue;
        }
        double x = place(&frame->x, first.x);
        struct axis reach = {.min = first.y, .max = first.y};
        double last = first.y;
        for (; i < curve->count && is_known(curve->points[i]) &&
               fabs(place(&frame->x, curve->points[i].x) - x) < 0.5;
             i++) {
            last = curve->points[i].y;
            take_in(&reach, last);
        }
        (void)fprintf(out, "%c%.1f %.1f%s", pen, x, place(&frame->y, first.y),
                      pen == 'M' ? "h0" : "");
        if (reach.max > reach.min)
            (void)fprintf(out, "V%.1fV%.1fV%.1f", place(&frame->y, reach.min),
                          place(&frame->y, reach.max), place(&frame->y, last));
        pen = 'L';
    }
}

static void write_dots(FILE *out, const struct frame *frame, const struct curve *curve)
{
    for (size_t i = 0; i < curve->count; i++)
        if (is_known(curve->points[i]))
            (void)fprintf(out, "M%.1f %.1fh0", place(&frame->x, curve->points[i].x),
                          place(&frame->y, curve->points[i].y));
}

static void write_curve(FILE *out, const struct frame *frame, const struct curve *curve)
{
    enum {
        CROWD = 200 /* more dots than this are drawn small */
    };
    static const char *const classes[] = {[CURVE_LINE] = "line",
                                          [CURVE_DOTS] = "dots",
                                          [CURVE_LIMIT] = "limit",
                                          [CURVE_FAR_LIMIT] = "limit"};
    (void)fprintf(out, "<path class=\"%s%s\" d=\"", classes[curve->style],
                  curve->count > CROWD ? " crowd" : "");
    if (curve->style == CURVE_DOTS)
        write_dots(out, frame, curve);
    else
        write_line(out, frame, curve);
    (void)fputs("\"/>", out);
}

void plot_write(FILE *out, const struct plot *plot)
{
    struct frame frame;
    if (!frame_plot(plot, &frame))
        return;
    markup(out, "<figure><figcaption>%s</figcaption><svg role=\"img\" aria-label=\"%s\"",
           plot->title, plot->title);
    (void)fprintf(out, " viewBox=\"0 0 %d %d\">", WIDTH, HEIGHT);
    write_ticks(out, &frame.x, false);
    write_ticks(out, &frame.y, true);
    (void)fprintf(out, "<path class=\"frame\" d=\"M%d %dH%dV%dH%dz\"/>", LEFT, TOP, RIGHT, BOTTOM,
                  LEFT);
    for (int i = 0; i < PLOT_MAX_CURVES; i++)
        if (plot->curves[i].count > 0)
            write_curve(out, &frame, &plot->curves[i]);
    (void)fprintf(out, "<text x=\"%d\" y=\"%d\">", (LEFT + RIGHT) / 2, HEIGHT - 6);
    markup(out, "%s</text>", plot->x_label);
    (void)fprintf(out, "<text transform=\"translate(11 %d) rotate(-90)\">", (TOP + BOTTOM) / 2);
    markup(out, "%s</text></svg></figure>\n", plot->y_label);
}
