#include "report/figure.h"

#include "report/scale.h"

const char *im_colour(size_t index)
{
    static const char *const PALETTE[IM_COLOURS] = {IM_BLUE,   IM_VERMILION, IM_GREEN, IM_PURPLE,
                                                    IM_ORANGE, IM_SKY,       IM_BLACK};
    return PALETTE[index % IM_COLOURS];
}

static bool has_point(const im_panel *panel, const im_series *series)
{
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
