#include "io/hdf5/format.h"

#include <math.h>

static const char *const NAMES[] = {"invert-mortality result", "invert-mortality census",
                                    "invert-mortality study", "invert-mortality batch"};

void im_format_record(im_record *record, im_format format)
{
    im_record_text(record, NAMES[format], "@format");
    im_record_integer(record, IM_FORMAT_VERSION, "@format_version");
    im_record_text(record, im_version(), "@program_version");
}

im_format im_format_read(im_h5_reader *reader)
{
    const char *choices =
        im_pool_format(reader->pool, "%s|%s|%s|%s", NAMES[0], NAMES[1], NAMES[2], NAMES[3]);
    const im_format format = (im_format)im_h5_choice(reader, "@format", choices);
    const double version = im_h5_number(reader, "@format_version");
    if (version > IM_FORMAT_VERSION) {
        im_h5_fail(reader, "@format_version",
                   "version %g is newer than this program, which reads up to %d; upgrade "
                   "invert-mortality",
                   version, IM_FORMAT_VERSION);
    } else if (!(version >= 1.0) || version != floor(version)) {
        im_h5_fail(reader, "@format_version", "there is no version %g; the first is 1", version);
    }
    return format;
}
