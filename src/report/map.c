/* Values fall into classes of one shade each. Their borders read as contours, and the cells of a
 * column that share a class are drawn as one, which keeps a fine map small. */
#include "report/map.h"

enum { SHADES = 20, BLANK = -1 };

static int shade_of(const im_scale *scale, double value)
{
    if (!im_axis_shows(scale->axis, value)) {
        return BLANK;
    }
    const double share =
        (im_scale_pixel(scale, value) - scale->start) / (scale->end - scale->start);
    return (int)fmin(fmax(share * SHADES, 0.0), SHADES - 1.0);
}

static void begin_shade(FILE *out, int shade)
{
    fprintf(out, "<path fill='%s' shape-rendering='crispEdges' d='",
            im_shade_at(shade / (SHADES - 1.0)).code);
}

static void put_rectangle(FILE *out, double left, double right, double bottom, double top)
{
    fprintf(out, "M%.1f %.1fH%.1fV%.1fH%.1fz", left, bottom, right, top, left);
}

static void trace_column(FILE *out, const im_frame *frame, const im_series *series, size_t column,
                         int shade)
{
    const size_t rows = series->y.count - 1;
    const double *z = series->z.at + column * rows;
    for (size_t row = 0; row < rows; row++) {
        const size_t first = row;
        while (row < rows && shade_of(&frame->z, z[row]) == shade) {
            row++;
        }
        if (row > first) {
            put_rectangle(out, im_scale_pixel(&frame->x, series->x.at[column]),
                          im_scale_pixel(&frame->x, series->x.at[column + 1]),
                          im_scale_pixel(&frame->y, series->y.at[first]),
                          im_scale_pixel(&frame->y, series->y.at[row]));
        }
    }
}

void im_draw_cells(FILE *out, const im_frame *frame, const im_series *series)
{
    for (int shade = 0; shade < SHADES; shade++) {
        begin_shade(out, shade);
        for (size_t column = 0; column + 1 < series->x.count; column++) {
            trace_column(out, frame, series, column, shade);
        }
        fputs("'/>\n", out);
    }
}

void im_draw_colour_bar(FILE *out, const im_scale *scale, int top, int height)
{
    const double width = (scale->end - scale->start) / SHADES;
    for (int shade = 0; shade < SHADES; shade++) {
        begin_shade(out, shade);
        put_rectangle(out, scale->start + shade * width, scale->start + (shade + 1) * width,
                      top + height, top);
        fputs("'/>\n", out);
    }
}
