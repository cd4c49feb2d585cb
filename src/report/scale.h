/* From values to places along an axis, and where its ticks go. */
#ifndef IM_REPORT_SCALE_H
#define IM_REPORT_SCALE_H

#include "report/figure.h"

typedef struct {
    const im_axis *axis;
    double low, high;  /* the range: of the values, or of their logarithms to base 10 */
    double start, end; /* the pixels at which it is drawn */
} im_scale;

/* The scales of a panel. That of z is a map's key. */
typedef struct {
    im_scale x, y, z;
} im_frame;

typedef enum { IM_X, IM_Y, IM_Z } im_dimension;

enum { IM_MOST_TICKS = 16 };

typedef struct {
    size_t count;
    struct {
        double value;
        char label[48];
    } tick[IM_MOST_TICKS];
} im_ticks;

bool im_axis_shows(const im_axis *axis, double value);

/* The range that holds the series of some panels, on the axis of the first. It is never empty. */
im_scale im_scale_fit(const im_panel *panels, size_t count, im_dimension dimension, double start,
                      double end);

/* Finite, unless the value is NaN. What a logarithm cannot show is put far below the range. */
double im_scale_pixel(const im_scale *scale, double value);

bool im_scale_holds(const im_scale *scale, double value);

im_ticks im_scale_ticks(const im_scale *scale);

#endif
