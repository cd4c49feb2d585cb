/* A figure: panels of series on shared or separate axes. It knows nothing of populations. */
#ifndef IM_REPORT_FIGURE_H
#define IM_REPORT_FIGURE_H

#include "core/notes.h"
#include "report/values.h"

#include <stdio.h>

/* From the palette of Okabe and Ito, which readers with any colour blindness can tell apart. */
#define IM_BLUE "#0072B2"
#define IM_VERMILION "#D55E00"
#define IM_GREEN "#009E73"
#define IM_ORANGE "#E69F00"
#define IM_PURPLE "#CC79A7"
#define IM_SKY "#56B4E9"
#define IM_BLACK "#000000"
#define IM_GREY "#808080"

enum { IM_COLOURS = 7, IM_MOST_SERIES = 16, IM_MOST_PANELS = 8 };

/* The palette in turn. */
const char *im_colour(size_t index);

/* From light at 0 to dark at 1, in steps that look even, also in grey and to colour-blind readers.
 */
typedef struct {
    char code[sizeof "#rrggbb"];
} im_shade;

im_shade im_shade_at(double share);

/* In the order of the legend. Series are painted in the order in which they were added. */
typedef enum {
    IM_LINE,
    IM_BAND,        /* from y up to `upper` */
    IM_JOINED_DOTS, /* whose shape changes with the series, for print in grey */
    IM_THIN_LINE,
    IM_DASHES,
    IM_DOTTED_LINE,
    IM_DOTS,       /* one that is off the scale leaves a tick on the frame */
    IM_ERROR_BARS, /* a symbol at y, on a bar from `lower` to `upper` */
    IM_CELLS,      /* a map, first in its panel: z, column by column, between the edges x and y */
    IM_AREA,       /* the polygon through the points */
    IM_PALE_AREA,
    IM_LEVEL, /* a rule across the panel at each y */
    IM_PLUMB, /* a rule down the panel at each x */
    IM_ZONE,  /* shades the panel to the right of the first x */
    IM_MARKS
} im_mark;

/* A value that is NaN, or that a logarithmic axis cannot show, leaves a gap. */
typedef struct {
    im_mark mark;
    const char *colour;
    const char *label; /* for the legend; NULL for none */
    im_values x, y, upper;
    bool minor;  /* may widen the vertical axis only a little */
    bool hollow; /* the symbols of error bars */
    im_values lower, z;
} im_series;

typedef struct {
    const char *title; /* with the units */
    bool logarithmic;
    bool whole;          /* ticks at whole numbers only */
    bool mirrored;       /* symmetric about zero, and labelled without signs */
    bool from_zero;      /* includes zero */
    double most_decades; /* of a logarithmic axis, down from the largest value; 0 for no limit */
    im_values marked;    /* the places of the ticks, if they are not to be chosen */
    im_texts names;      /* their labels */
    im_values spanned;   /* includes these, so that separate figures can share a range */
    bool tight;          /* no margin round the values */
} im_axis;

typedef struct {
    const char *title;
    im_axis x, y;
    size_t count;
    im_series series[IM_MOST_SERIES];
    im_axis z; /* the colours of a map */
} im_panel;

typedef struct {
    const char *name; /* of the element, and of the file that it is saved as */
    const char *title;
    bool shared_axes; /* all panels have the same ranges */
    size_t count;
    im_panel panel[IM_MOST_PANELS];
} im_figure;

/* Each passes over what does not fit or has nothing to show, and says whether it was added. */
bool im_panel_add(im_panel *panel, im_series series);
bool im_figure_add(im_figure *figure, const im_panel *panel);

/* Rules and zones mark a place in the data, but are no data themselves. */
static inline bool im_is_guide(const im_series *series)
{
    return series->mark >= IM_LEVEL;
}

/* A complete SVG document, which may also stand inside HTML. */
void im_figure_draw(const im_figure *figure, FILE *out);

#endif
