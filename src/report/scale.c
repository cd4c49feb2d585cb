#include "report/scale.h"

#include <string.h>

static const double LARGEST = 1e150; /* so that no range overflows */
static const double MARGIN = 0.04;   /* of the range */
static const double MINOR_REACH = 0.15;

typedef struct {
    double low, high;
} range;

bool im_axis_shows(const im_axis *axis, double value)
{
    return fabs(value) < LARGEST && (!axis->logarithmic || value > 1.0 / LARGEST);
}

static double transform(const im_axis *axis, double value)
{
    return !axis->logarithmic ? value : value > 0.0 ? log10(value) : -INFINITY;
}

static void widen(range *found, const im_axis *axis, im_values values)
{
    for (size_t i = 0; i < values.count; i++) {
        if (im_axis_shows(axis, values.at[i])) {
            found->low = fmin(found->low, transform(axis, values.at[i]));
            found->high = fmax(found->high, transform(axis, values.at[i]));
        }
    }
}

static range range_of_data(const im_panel *panels, size_t count, const im_axis *axis,
                           im_dimension dimension)
{
    range major = {INFINITY, -INFINITY};
    range minor = major;
    widen(&major, axis, axis->spanned);
    for (const im_panel *panel = panels; panel < panels + count; panel++) {
        for (const im_series *one = panel->series; one < panel->series + panel->count; one++) {
            if (dimension == IM_Y) {
                range *found = one->minor ? &minor : &major;
                widen(found, axis, one->y);
                widen(found, axis, one->lower);
                widen(found, axis, one->upper);
            } else {
                widen(&major, axis, dimension == IM_X ? one->x : one->z);
            }
        }
    }
    if (major.low > major.high) {
        return minor.low > minor.high ? (range){0.0, 1.0} : minor;
    }
    const double reach = MINOR_REACH * (major.high - major.low);
    return (range){fmin(major.low, fmax(minor.low, major.low - reach)),
                   fmax(major.high, fmin(minor.high, major.high + reach))};
}

im_scale im_scale_fit(const im_panel *panels, size_t count, im_dimension dimension, double start,
                      double end)
{
    const im_axis *axis = dimension == IM_X   ? &panels->x
                          : dimension == IM_Y ? &panels->y
                                              : &panels->z;
    range found = range_of_data(panels, count, axis, dimension);
    if (axis->most_decades > 0.0) {
        found.low = fmax(found.low, found.high - axis->most_decades);
    }
    if (axis->mirrored) {
        found.high = fmax(found.high, -found.low);
        found.low = -found.high;
    }
    const bool starts_at_zero = axis->from_zero && !axis->logarithmic && found.low >= 0.0;
    found.low = starts_at_zero ? 0.0 : found.low;
    const double span = found.high - found.low;
    const double size = fmax(fabs(found.low), fabs(found.high));
    double margin = axis->tight ? 0.0 : span * (axis->names.count > 0 ? 3.0 * MARGIN : MARGIN);
    if (span <= 1e-4 * size || span < 1.0 / LARGEST) {
        margin = axis->logarithmic ? 0.5 : axis->whole || size < 1e-100 ? 1.0 : size / 10.0;
        margin = fmax(margin, 1e-4 * size);
    }
    return (im_scale){axis, starts_at_zero ? 0.0 : found.low - margin, found.high + margin, start,
                      end};
}

static double share_of(const im_scale *scale, double value)
{
    return (transform(scale->axis, value) - scale->low) / (scale->high - scale->low);
}

double im_scale_pixel(const im_scale *scale, double value)
{
    const double share = fmax(-20.0, fmin(20.0, share_of(scale, value)));
    return isnan(value) ? NAN : scale->start + share * (scale->end - scale->start);
}

bool im_scale_holds(const im_scale *scale, double value)
{
    return fabs(share_of(scale, value) - 0.5) <= 0.5 + 1e-9;
}

/* The exponent is written in superscript characters, which need no markup. */
static void label_power(double mantissa, int exponent, char *label, size_t size)
{
    static const char *const RAISED[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    char digits[16];
    snprintf(digits, sizeof digits, "%d", exponent);
    snprintf(label, size, fabs(mantissa - 1.0) < 1e-9 ? "10" : "%.6g×10", mantissa);
    for (const char *digit = digits; *digit != '\0'; digit++) {
        const size_t used = strlen(label);
        snprintf(label + used, size - used, "%s", *digit == '-' ? "⁻" : RAISED[*digit - '0']);
    }
}

/* All labels of an axis are plain, or all are powers of ten. */
static void label_ticks(const im_axis *axis, im_ticks *ticks)
{
    bool plain = true;
    for (size_t i = 0; i < ticks->count; i++) {
        const double size = fabs(ticks->tick[i].value);
        plain = plain && (size == 0.0 || (size > 0.99e-5 && size < 0.99e6));
    }
    for (size_t i = 0; i < ticks->count; i++) {
        const double size = fabs(ticks->tick[i].value);
        const int exponent = size > 0.0 ? (int)floor(log10(size) + 1e-9) : 0;
        char digits[40];
        if (plain || size == 0.0) {
            snprintf(digits, sizeof digits, exponent == -5 ? "%.5f" : "%.8g", size);
        } else {
            label_power(size / pow(10.0, exponent), exponent, digits, sizeof digits);
        }
        snprintf(ticks->tick[i].label, sizeof ticks->tick[i].label, "%s%s",
                 ticks->tick[i].value < 0.0 && !axis->mirrored ? "−" : "", digits);
    }
}

static void add_tick(const im_scale *scale, double value, im_ticks *ticks)
{
    if (ticks->count < IM_MOST_TICKS && im_scale_holds(scale, value)) {
        ticks->tick[ticks->count++].value = value;
    }
}

/* Multiples of 1, 2 or 5 times a power of ten. */
static void even_ticks(const im_scale *scale, double low, double high, im_ticks *ticks)
{
    const double least = (high - low) / 7.5;
    const double power = pow(10.0, floor(log10(least)));
    const double factor = least / power;
    double step = power * (factor <= 1.0 ? 1.0 : factor <= 2.0 ? 2.0 : factor <= 5.0 ? 5.0 : 10.0);
    step = scale->axis->whole ? fmax(1.0, step) : step;
    for (int i = 0; i < IM_MOST_TICKS; i++) {
        add_tick(scale, (floor(low / step) + i) * step, ticks);
    }
}

static void decade_ticks(const im_scale *scale, im_ticks *ticks)
{
    const double decades = scale->high - scale->low;
    const int stride = (int)ceil(decades / 8.0);
    for (int power = (int)floor(scale->low / stride) * stride; power <= scale->high;
         power += stride) {
        add_tick(scale, pow(10.0, power), ticks);
        if (decades < 2.5) {
            add_tick(scale, 2.0 * pow(10.0, power), ticks);
            add_tick(scale, 5.0 * pow(10.0, power), ticks);
        } else if (scale->axis->tight && decades < 4.0) {
            add_tick(scale, 3.0 * pow(10.0, power), ticks);
        }
    }
}

static void named_ticks(const im_scale *scale, im_ticks *ticks)
{
    const im_axis *axis = scale->axis;
    for (size_t i = 0; i < axis->names.count; i++) {
        const size_t place = ticks->count;
        add_tick(scale, im_value(axis->marked, i), ticks);
        if (ticks->count > place) {
            snprintf(ticks->tick[place].label, sizeof ticks->tick[place].label, "%s",
                     axis->names.items[i]);
        }
    }
}

im_ticks im_scale_ticks(const im_scale *scale)
{
    im_ticks ticks = {0};
    if (scale->axis->names.count > 0) {
        named_ticks(scale, &ticks);
        return ticks;
    }
    if (!scale->axis->logarithmic) {
        even_ticks(scale, scale->low, scale->high, &ticks);
    } else if (scale->high - scale->low < 1.0) {
        even_ticks(scale, pow(10.0, scale->low), pow(10.0, scale->high), &ticks);
    } else {
        decade_ticks(scale, &ticks);
    }
    label_ticks(scale->axis, &ticks);
    return ticks;
}
