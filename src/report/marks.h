/* A series in SVG: in its panel, and as a key in the legend. */
#ifndef IM_REPORT_MARKS_H
#define IM_REPORT_MARKS_H

#include "report/scale.h"

enum { IM_KEY_WIDTH = 20 };

/* `index` is the series' place in its panel. The caller clips to the frame. */
void im_draw_series(FILE *out, const im_frame *frame, const im_series *series, size_t index);

/* From the pixel x rightwards, centred on the pixel y. */
void im_draw_key(FILE *out, const im_series *series, size_t index, double x, double y);

/* Whether some of the series' dots are drawn as ticks on the frame. */
bool im_has_strays(const im_frame *frame, const im_series *series);
void im_draw_stray_key(FILE *out, const im_series *series, double x, double y);

#endif
