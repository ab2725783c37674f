/* The shapes that a step from 0 to 1 commonly has, as tables. */
#pragma once

enum {
    STEP_SHAPE_POINTS = 1024,
    STEP_SHAPES = 12,
};

/* A shape passes 0.5 at time 0, and takes one unit of time from 0.05 to 0.95. */
#define STEP_SHAPE_FIRST (-3.5)
#define STEP_SHAPE_LAST  6.5

struct step_shape {
    float y[STEP_SHAPE_POINTS];
    float overshoot; /* the most by which it passes 1 */
};

/* The first shape is symmetrical, and serves to find a step. */
struct step_family {
    struct step_shape shapes[STEP_SHAPES];
};

void step_family_of_edges(struct step_family *family);

/* Of the amplitude, as the power comes on or, with time reversed, goes off. */
void step_family_of_ramps(struct step_family *family);

static inline double step_shape_at(const struct step_shape *shape, double x)
{
    const double per_unit = (STEP_SHAPE_POINTS - 1) / (STEP_SHAPE_LAST - STEP_SHAPE_FIRST);
    double position = (x - STEP_SHAPE_FIRST) * per_unit;
    if (!(position > 0))
        return 0;
    if (position >= STEP_SHAPE_POINTS - 1)
        return 1;
    int i = (int)position;
    return shape->y[i] + (position - i) * (shape->y[i + 1] - shape->y[i]);
}

/* When the shape first reaches `level`, which lies between 0 and 1. */
double step_shape_crossing(const struct step_shape *shape, double level);
