/* The layout of a figure in SVG: panels two abreast, each with its axes and its legend below.
 * Styles are attributes, not CSS, since drawing programs read those best. */
#include "report/map.h"
#include "report/marks.h"
#include "report/markup.h"

#include <string.h>

enum {
    COLUMNS = 2,
    PANEL_WIDTH = 440,
    LEFT = 76, /* the margins round a frame */
    RIGHT = 14,
    TOP = 28,
    BOTTOM = 48,
    FRAME_HEIGHT = 270,
    LEGEND_LINE = 17,
    COLOUR_BAR = 11,      /* its height */
    COLOUR_KEY_LINES = 3, /* of the legend, taken by that bar, its ticks and its title */
    LONGEST_LABEL = 52    /* characters */
};

static const double WIDER_FONT = 1.1; /* such as DejaVu Sans, where Helvetica is lacking */

/* Roughly, in Helvetica of 12 pixels. */
static double character_width(char first_byte)
{
    return strchr("fijlrt .,:/()-", first_byte) != NULL ? 3.4
           : strchr("mwMW%", first_byte) != NULL        ? 10.0
                                                        : 6.8;
}

/* Copies at most `most` characters, and returns about how wide they are. */
static double abbreviate(const char *text, size_t most, char *copy, size_t size)
{
    size_t characters = 0;
    size_t bytes = 0;
    double width = 0.0;
    for (; text[bytes] != '\0' && bytes + sizeof "…" < size; bytes++) {
        const bool starts_character = (text[bytes] & 0xC0) != 0x80;
        if (starts_character && characters == most) {
            break;
        }
        characters += starts_character;
        width += starts_character ? character_width(text[bytes]) : 0.0;
    }
    snprintf(copy, size, "%.*s%s", (int)bytes, text, text[bytes] != '\0' ? "…" : "");
    return width;
}

static void put_text(FILE *out, double x, double y, const char *attributes, const char *text)
{
    char shown[256];
    abbreviate(text, LONGEST_LABEL, shown, sizeof shown);
    fprintf(out, "<text x='%.1f' y='%.1f'%s>", x, y, attributes);
    im_put_escaped(out, shown);
    fputs("</text>\n", out);
}

static double width_of(const char *text)
{
    char shown[256];
    return abbreviate(text, LONGEST_LABEL, shown, sizeof shown);
}

static bool is_map(const im_panel *panel)
{
    return panel->series[0].mark == IM_CELLS;
}

/* Rules from the pixel `top` to just below `bottom`, and under them the labels that have room. */
static void draw_ticks_across(FILE *out, const im_scale *scale, const char *colour, int top,
                              int bottom)
{
    const im_ticks across = im_scale_ticks(scale);
    double taken[2] = {-INFINITY, -INFINITY}; /* the ends of the last label */
    for (size_t i = 0; i < across.count; i++) {
        const double x = im_scale_pixel(scale, across.tick[i].value);
        const double half = width_of(across.tick[i].label) / 2.0 + 2.0;
        fprintf(out, "<path stroke='%s' d='M%.1f %dv%d'/>", colour, x, top, bottom - top + 4);
        if (x - half > taken[1] || x + half < taken[0]) {
            put_text(out, fmin(x, PANEL_WIDTH - half), bottom + 17.0, " text-anchor='middle'",
                     across.tick[i].label);
            taken[0] = x - half;
            taken[1] = x + half;
        }
    }
}

static void draw_axes(FILE *out, const im_frame *frame, const im_panel *panel)
{
    const im_ticks up = im_scale_ticks(&frame->y);
    const char *rules = is_map(panel) ? "#555" : "#e4e4e4"; /* a map hides all but their ends */
    draw_ticks_across(out, &frame->x, rules, is_map(panel) ? TOP + FRAME_HEIGHT : TOP,
                      TOP + FRAME_HEIGHT);
    for (size_t i = 0; i < up.count; i++) {
        const double y = im_scale_pixel(&frame->y, up.tick[i].value);
        fprintf(out, "<path stroke='%s' d='M%d %.1fH%.1f'/>", rules, LEFT - 4, y,
                is_map(panel) ? frame->x.start : frame->x.end);
        put_text(out, LEFT - 7.0, y + 4.0, " text-anchor='end'", up.tick[i].label);
    }
    put_text(out, (frame->x.start + frame->x.end) / 2.0, frame->y.start + 36.0,
             " text-anchor='middle'", panel->x.title);
    put_text(out, -(TOP + FRAME_HEIGHT / 2.0), 14.0,
             " text-anchor='middle' transform='rotate(-90)'", panel->y.title);
    put_text(out, LEFT, TOP - 9.0, " font-weight='bold' font-size='13'", panel->title);
}

static void draw_colour_key(FILE *out, const im_scale *scale)
{
    const int top = TOP + FRAME_HEIGHT + BOTTOM + 2;
    fputs("<g class='key'>", out);
    im_draw_colour_bar(out, scale, top, COLOUR_BAR);
    draw_ticks_across(out, scale, "#555", top + COLOUR_BAR, top + COLOUR_BAR);
    put_text(out, (scale->start + scale->end) / 2.0, top + COLOUR_BAR + 34.0,
             " text-anchor='middle'", scale->axis->title);
    fputs("</g>\n", out);
}

/* Keys flow into lines. With `out` NULL the lines are only counted. */
typedef struct {
    FILE *out;
    int lines;
    double x, y, next; /* of the last key, and where the next may start */
} legend;

/* Writes a label, and says whether its key is to be drawn. */
static bool add_label(legend *flow, const char *label)
{
    const double width = IM_KEY_WIDTH + 5.0 + WIDER_FONT * width_of(label);
    if (flow->lines == 0 || flow->next + width > PANEL_WIDTH) {
        flow->next = LEFT;
        flow->lines++;
    }
    flow->x = flow->next;
    flow->y = TOP + FRAME_HEIGHT + BOTTOM + (flow->lines - 0.5) * LEGEND_LINE;
    flow->next += width + 14.0;
    if (flow->out != NULL) {
        put_text(flow->out, flow->x + IM_KEY_WIDTH + 5.0, flow->y + 4.0, "", label);
    }
    return flow->out != NULL;
}

/* Returns the number of lines. */
static int flow_legend(FILE *out, const im_frame *frame, const im_panel *panel)
{
    const char *stray = panel->y.logarithmic ? "negative or off the scale" : "off the scale";
    legend flow = {.out = out};
    if (is_map(panel)) {
        flow.lines = COLOUR_KEY_LINES;
        flow.next = PANEL_WIDTH;
    }
    for (im_mark mark = IM_LINE; mark < IM_MARKS; mark++) {
        for (size_t i = 0; i < panel->count; i++) {
            const im_series *series = &panel->series[i];
            if (series->mark == mark && series->label != NULL && add_label(&flow, series->label)) {
                im_draw_key(out, series, i, flow.x, flow.y);
            }
            if (series->mark == mark && im_has_strays(frame, series) && add_label(&flow, stray)) {
                im_draw_stray_key(out, series, flow.x, flow.y);
            }
        }
    }
    return flow.lines;
}

static im_frame frame_of(const im_figure *figure, size_t index)
{
    const im_panel *first = figure->shared_axes ? figure->panel : &figure->panel[index];
    const size_t count = figure->shared_axes ? figure->count : 1;
    return (im_frame){im_scale_fit(first, count, IM_X, LEFT, PANEL_WIDTH - RIGHT),
                      im_scale_fit(first, count, IM_Y, TOP + FRAME_HEIGHT, TOP),
                      im_scale_fit(first, count, IM_Z, LEFT, PANEL_WIDTH - RIGHT)};
}

static void put_frame(FILE *out, const char *attributes)
{
    fprintf(out, "<rect x='%d' y='%d' width='%d' height='%d'%s/>", LEFT, TOP,
            PANEL_WIDTH - LEFT - RIGHT, FRAME_HEIGHT, attributes);
}

static void draw_panel(FILE *out, const im_figure *figure, const im_frame *frame,
                       const im_panel *panel)
{
    draw_axes(out, frame, panel);
    fprintf(out, "<g clip-path='url(#%s-frame)' stroke-linejoin='round'>\n", figure->name);
    for (size_t i = 0; i < panel->count; i++) {
        im_draw_series(out, frame, &panel->series[i], i);
    }
    fputs("</g>\n", out);
    put_frame(out, " fill='none' stroke='#555'");
    if (is_map(panel)) {
        draw_colour_key(out, &frame->z);
    }
    flow_legend(out, frame, panel);
}

void im_figure_draw(const im_figure *figure, FILE *out)
{
    im_frame frames[IM_MOST_PANELS];
    int tops[IM_MOST_PANELS];
    int height = 0;
    for (size_t i = 0; i < figure->count; i++) {
        frames[i] = frame_of(figure, i);
        tops[i] = i % COLUMNS == 0 ? height : tops[i - 1];
        const int bottom = tops[i] + TOP + FRAME_HEIGHT + BOTTOM + 4 +
                           LEGEND_LINE * flow_legend(NULL, &frames[i], &figure->panel[i]);
        height = bottom > height ? bottom : height;
    }
    const int width = PANEL_WIDTH * (figure->count < COLUMNS ? 1 : COLUMNS);
    fprintf(out,
            "<svg id='%s' xmlns='http://www.w3.org/2000/svg' role='img' width='%d' height='%d' "
            "viewBox='0 0 %d %d' font-family='Helvetica, Arial, sans-serif' font-size='12'>\n",
            figure->name, width, height, width, height);
    im_put_element(out, "title", figure->title);
    fprintf(out, "\n<rect width='%d' height='%d' fill='#fff'/>\n<clipPath id='%s-frame'>", width,
            height, figure->name);
    put_frame(out, "");
    fputs("</clipPath>\n", out);
    for (size_t i = 0; i < figure->count; i++) {
        fprintf(out, "<g transform='translate(%d %d)'>\n", PANEL_WIDTH * (int)(i % COLUMNS),
                tops[i]);
        draw_panel(out, figure, &frames[i], &figure->panel[i]);
        fputs("</g>\n", out);
    }
    fputs("</svg>\n", out);
}
