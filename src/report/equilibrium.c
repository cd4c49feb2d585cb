/* The figure of an equilibrium: the density by age of each of the model's states. */
#include "report/critical.h"
#include "report/sections.h"

#include <string.h>

void im_report_equilibrium_states(im_page *page)
{
    static const char PREFIX[] = "state/";
    const im_source *source = page->source;
    im_figure figure = {"equilibrium", .title = "The age structure at equilibrium"};
    im_panel panel = {"Density of each state", im_age_axis("Age (years)"),
                      .y = {"Persons per year of age", .from_zero = true}};
    for (const char *path = im_source_next(source, PREFIX, ""); path != NULL;
         path = im_source_next(source, PREFIX, path)) {
        const char *name = path + strlen(PREFIX);
        const size_t length = strcspn(name, "/");
        if (strcmp(name + length, "/density") == 0) {
            im_panel_add(&panel, (im_series){panel.count < IM_COLOURS ? IM_LINE : IM_DASHES,
                                             im_colour(panel.count),
                                             im_phrase(page->pool, "%.*s", (int)length, name),
                                             im_source_values(source, "state/age"),
                                             .y = im_source_values(source, "%s", path)});
        }
    }
    im_figure_add(&figure, &panel);
    im_page_figure(page, &figure,
                   im_phrase(page->pool, "Every density grows at the rate %s per year.",
                             im_page_rounded(page, im_source_number(source, "growth_rate"), 4)));
    im_report_critical_surface(page);
}
