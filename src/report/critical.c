/* The surface of critical fertilities: Figure 1 of Chan & Guo (1991). */
#include "report/critical.h"

enum { MOST_CURVES = 5 };

static im_axis control_axis(im_page *page, const char *title)
{
    return (im_axis){title, .spanned = im_values_pair(page->pool, 0.0, 1.0)};
}

/* Of cells centred on evenly spaced points. */
static im_values edges_round(im_page *page, im_values points)
{
    double *edges = im_pool_doubles(page->pool, points.count + 1);
    const double spacing = im_value(points, 1) - im_value(points, 0);
    for (size_t i = 0; edges != NULL && i <= points.count; i++) {
        edges[i] = im_value(points, 0) + ((double)i - 0.5) * spacing;
    }
    return im_values_of(edges, points.count + 1);
}

static void add_map(im_page *page, im_rows surface, im_values first, im_values second,
                    const char *height, im_figure *figure)
{
    const im_values x = edges_round(page, first);
    const im_values y = edges_round(page, second);
    if (surface.rows != first.count || !im_values_rise(x) || !im_values_rise(y)) {
        return;
    }
    im_panel panel = {"The surface, from above",
                      {"Control of first births", .tight = true},
                      {"Control of second births", .tight = true},
                      .z = control_axis(page, height)};
    im_panel_add(&panel, (im_series){IM_CELLS, .x = x, .y = y,
                                     .z = {surface.rows * surface.columns, surface.at}});
    im_figure_add(figure, &panel);
}

void im_report_critical_surface(im_page *page)
{
    const im_rows surface = im_source_rows(page->source, "critical/surface");
    const im_values first = im_source_values(page->source, "critical/beta_1");
    const im_values second = im_source_values(page->source, "critical/beta_2");
    const bool is_curve = second.count == 0;
    const im_values along = is_curve ? first : second;
    if (surface.rows == 0 || surface.columns != along.count) {
        return;
    }
    const char *height = is_curve ? "Control of second births" : "Control of later births";
    im_figure figure = {"critical", .title = "The critical fertilities"};
    if (!is_curve) {
        add_map(page, surface, first, second, height, &figure);
    }
    im_panel panel = {
        is_curve ? "Zero growth" : "Its sections, by the control of first births",
        control_axis(page, is_curve ? "Control of first births" : "Control of second births"),
        .y = control_axis(page, height)};
    const size_t stride = (surface.rows + MOST_CURVES - 1) / MOST_CURVES;
    for (size_t row = (surface.rows - 1) % stride; row < surface.rows; row += stride) {
        const char *label = is_curve ? NULL : im_page_rounded(page, im_value(first, row), 2);
        im_panel_add(&panel, (im_series){IM_JOINED_DOTS, im_colour(panel.count), label, along,
                                         .y = im_row(surface, row)});
    }
    im_figure_add(&figure, &panel);
    im_page_figure(page, &figure,
                   "The controls at which growth is zero. A control is the share of natural "
                   "fertility that is allowed. With more the population grows, and with less it "
                   "shrinks. Where nothing is drawn, no control from 0 to 1 makes growth zero.");
}
