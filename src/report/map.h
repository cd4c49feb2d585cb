/* A map in SVG: cells coloured by their values, and the bar that is its key. */
#ifndef IM_REPORT_MAP_H
#define IM_REPORT_MAP_H

#include "report/scale.h"

/* A cell whose value the z axis cannot show stays blank. */
void im_draw_cells(FILE *out, const im_frame *frame, const im_series *series);

/* Along the scale's pixels, downwards from the pixel `top`. */
void im_draw_colour_bar(FILE *out, const im_scale *scale, int top, int height);

#endif
