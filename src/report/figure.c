#include "report/figure.h"

#include "report/scale.h"

const char *im_colour(size_t index)
{
    static const char *const PALETTE[IM_COLOURS] = {IM_BLUE,   IM_VERMILION, IM_GREEN, IM_PURPLE,
                                                    IM_ORANGE, IM_SKY,       IM_BLACK};
    return PALETTE[index % IM_COLOURS];
}

/* Viridis, by van der Walt and Smith (public domain), reversed and taken at every tenth. */
im_shade im_shade_at(double share)
{
    static const double ANCHORS[][3] = {{253, 231, 37}, {189, 223, 38}, {122, 209, 81},
                                        {68, 191, 112}, {34, 168, 132}, {33, 145, 140},
                                        {42, 120, 142}, {53, 95, 141},  {65, 68, 135},
                                        {72, 36, 117},  {68, 1, 84}};
    const size_t steps = sizeof ANCHORS / sizeof *ANCHORS - 1;
    const double place = fmin(fmax(share, 0.0), 1.0) * (double)steps;
    const size_t below = place < (double)steps ? (size_t)place : steps - 1;
    unsigned char mixed[3];
    for (size_t c = 0; c < 3; c++) {
        const double rise = ANCHORS[below + 1][c] - ANCHORS[below][c];
        mixed[c] = (unsigned char)lround(ANCHORS[below][c] + (place - (double)below) * rise);
    }
    im_shade shade;
    snprintf(shade.code, sizeof shade.code, "#%02x%02x%02x", mixed[0], mixed[1], mixed[2]);
    return shade;
}

static bool are_edges(const im_axis *axis, im_values edges)
{
    return edges.count >= 2 && im_values_rise(edges) && im_axis_shows(axis, edges.at[0]) &&
           im_axis_shows(axis, edges.at[edges.count - 1]);
}

static bool has_cell(const im_panel *panel, const im_series *series)
{
    const bool is_grid = are_edges(&panel->x, series->x) && are_edges(&panel->y, series->y) &&
                         series->z.count == (series->x.count - 1) * (series->y.count - 1);
    for (size_t i = 0; is_grid && i < series->z.count; i++) {
        if (im_axis_shows(&panel->z, series->z.at[i])) {
            return true;
        }
    }
    return false;
}

static bool has_point(const im_panel *panel, const im_series *series)
{
    if (series->mark == IM_CELLS) {
        return has_cell(panel, series);
    }
    if (im_is_guide(series)) {
        return series->mark == IM_LEVEL ? im_axis_shows(&panel->y, im_value(series->y, 0))
                                        : im_axis_shows(&panel->x, im_value(series->x, 0));
    }
    const im_values y = series->mark == IM_BAND ? series->upper : series->y;
    if (series->y.count != series->x.count || y.count != series->x.count) {
        return false;
    }
    for (size_t i = 0; i < y.count; i++) {
        if (im_axis_shows(&panel->x, series->x.at[i]) && im_axis_shows(&panel->y, y.at[i])) {
            return true;
        }
    }
    return false;
}

bool im_panel_add(im_panel *panel, im_series series)
{
    const bool added = panel->count < IM_MOST_SERIES && has_point(panel, &series);
    if (added) {
        panel->series[panel->count++] = series;
    }
    return added;
}

bool im_figure_add(im_figure *figure, const im_panel *panel)
{
    for (size_t i = 0; i < panel->count && figure->count < IM_MOST_PANELS; i++) {
        if (!im_is_guide(&panel->series[i])) {
            figure->panel[figure->count++] = *panel;
            return true;
        }
    }
    return false;
}
