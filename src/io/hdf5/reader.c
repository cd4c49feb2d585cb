#include "io/hdf5/reader.h"

#include "core/limits.h"
#include "core/options/spec.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_PATH = 512, LONGEST_TEXT = 1 << 16, MOST_TEXTS = 1 << 16 };

/* A dataset or an attribute. */
typedef struct {
    bool is_attribute;
    hid_t id, type, space;
} item;

void im_h5_fail(im_h5_reader *reader, const char *name, const char *format, ...)
{
    if (reader->status != IM_OK) {
        return;
    }
    char cause[sizeof reader->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const int owner = (int)strcspn(name, "@");
    const bool is_attribute = name[owner] == '@';
    reader->status =
        im_fail(reader->error, IM_BAD_INPUT, "%s: %s%s%s/%s%.*s: %s", reader->path,
                is_attribute ? "attribute \"" : "", is_attribute ? name + owner + 1 : "",
                is_attribute ? "\" of " : "", reader->group, owner, name, cause);
}

bool im_h5_ok(im_h5_reader *reader)
{
    if (reader->status == IM_OK && reader->pool->failed) {
        reader->status = im_fail_memory(reader->error);
    }
    return reader->status == IM_OK;
}

// NOLINTBEGIN(readability-non-const-parameter): HDF5 fixes this signature
static herr_t refuse_link(const char *parent_file, const char *parent_group, const char *file,
                          const char *object, unsigned *flags, hid_t access, void *data)
{
    (void)parent_file, (void)parent_group, (void)file, (void)object, (void)flags, (void)access;
    ((im_h5_reader *)data)->met_external_link = true;
    return -1;
}
// NOLINTEND(readability-non-const-parameter)

void im_h5_open(im_h5_reader *reader, const char *path, im_pool *pool, im_error *error)
{
    *reader = (im_h5_reader){
        .path = path, .group = "", .pool = pool, .error = error, .printer = im_h5_silence()};
    reader->no_external_links = H5Pcreate(H5P_DATASET_ACCESS);
    reader->file = H5Pset_elink_cb(reader->no_external_links, refuse_link, reader) >= 0
                       ? H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT)
                       : H5I_INVALID_HID;
    if (reader->file < 0) {
        reader->status = im_fail(error, IM_BAD_INPUT,
                                 "%s: cannot be opened as HDF5; it is cut short, damaged, or still "
                                 "open for writing in another program",
                                 path);
    }
}

void im_h5_close(im_h5_reader *reader)
{
    im_h5_release(reader->file);
    im_h5_release(reader->no_external_links);
    im_h5_restore(reader->printer);
}

/* The object that a name, less any attribute, leads to; negative if there is none. */
static hid_t open_object(im_h5_reader *reader, const char *name)
{
    if (!im_h5_ok(reader)) {
        return H5I_INVALID_HID;
    }
    char path[LONGEST_PATH];
    snprintf(path, sizeof path, "/%s%.*s", reader->group, (int)strcspn(name, "@"), name);
    const hid_t object = H5Oopen(reader->file, path, reader->no_external_links);
    if (reader->met_external_link) {
        im_h5_fail(reader, name, "is a link to another file; copy the data into this one");
    }
    return object;
}

bool im_h5_has(im_h5_reader *reader, const char *name)
{
    const hid_t object = open_object(reader, name);
    const char *mark = strchr(name, '@');
    const bool found = object >= 0 && (mark == NULL || H5Aexists(object, mark + 1) > 0);
    im_h5_release(object);
    return found;
}

/* External storage and virtual datasets read other files, and an unknown filter loads a plugin. */
static void require_self_contained(im_h5_reader *reader, const char *name, hid_t dataset)
{
    const hid_t creation = H5Dget_create_plist(dataset);
    if (creation < 0) {
        im_h5_fail(reader, name, "cannot be read; the file is damaged");
    } else if (H5Pget_layout(creation) == H5D_VIRTUAL || H5Pget_external_count(creation) != 0) {
        im_h5_fail(reader, name, "keeps its data in another file; copy the data into this one");
    }
    for (int i = 0; im_h5_ok(reader) && i < H5Pget_nfilters(creation); i++) {
        if (H5Pget_filter2(creation, (unsigned)i, NULL, NULL, NULL, 0, NULL, NULL) >
            H5Z_FILTER_SCALEOFFSET) {
            im_h5_fail(reader, name, "is compressed by a plugin; save it with gzip or none");
        }
    }
    im_h5_release(creation);
}

static item open_item(im_h5_reader *reader, const char *name)
{
    const char *mark = strchr(name, '@');
    item opened = {mark != NULL, open_object(reader, name), H5I_INVALID_HID, H5I_INVALID_HID};
    if (opened.is_attribute && opened.id >= 0) {
        const hid_t owner = opened.id;
        opened.id = H5Aopen(owner, mark + 1, H5P_DEFAULT);
        im_h5_release(owner);
    }
    if (opened.id < 0) {
        im_h5_fail(reader, name, "missing");
    } else if (!opened.is_attribute && H5Iget_type(opened.id) != H5I_DATASET) {
        im_h5_fail(reader, name, "is not a dataset");
    } else if (!opened.is_attribute) {
        require_self_contained(reader, name, opened.id);
    }
    if (im_h5_ok(reader)) {
        opened.type = opened.is_attribute ? H5Aget_type(opened.id) : H5Dget_type(opened.id);
        opened.space = opened.is_attribute ? H5Aget_space(opened.id) : H5Dget_space(opened.id);
    }
    return opened;
}

static void close_item(const item *opened)
{
    im_h5_release(opened->space);
    im_h5_release(opened->type);
    im_h5_release(opened->id);
}

static im_layout layout_of(im_h5_reader *reader, const char *name, const item *opened)
{
    hsize_t shape[H5S_MAX_RANK] = {1, 1};
    const int rank = im_h5_ok(reader) ? H5Sget_simple_extent_dims(opened->space, shape, NULL) : 0;
    if (rank < 0 || rank > 2) {
        im_h5_fail(reader, name, "has %d dimensions; at most 2 are expected", rank);
    } else if (im_h5_ok(reader) && H5Sget_simple_extent_type(opened->space) == H5S_NULL) {
        im_h5_fail(reader, name, "is empty");
    } else if ((double)shape[0] * (double)shape[1] > IM_MOST_VALUES) {
        im_h5_fail(reader, name, "has more than the limit of %d values", IM_MOST_VALUES);
    }
    return im_h5_ok(reader) ? (im_layout){.rank = (size_t)rank, .shape = {shape[0], shape[1]}}
                            : (im_layout){0};
}

im_layout im_h5_shape(im_h5_reader *reader, const char *name)
{
    const item opened = open_item(reader, name);
    const im_layout layout = layout_of(reader, name, &opened);
    close_item(&opened);
    return layout;
}

static void read_item(im_h5_reader *reader, const char *name, const item *opened, hid_t type,
                      void *buffer)
{
    if (im_h5_ok(reader) && (opened->is_attribute ? H5Aread(opened->id, type, buffer)
                                                  : H5Dread(opened->id, type, H5S_ALL, H5S_ALL,
                                                            H5P_DEFAULT, buffer)) < 0) {
        im_h5_fail(reader, name, "cannot be read; the file is damaged");
    }
}

static const char *describe(const im_layout *layout, char *text, size_t size)
{
    if (layout->rank == 2) {
        snprintf(text, size, "(%zu, %zu)", layout->shape[0], layout->shape[1]);
    } else {
        snprintf(text, size, "(%zu)", im_layout_length(layout));
    }
    return text;
}

/* A single row may come without its first dimension. */
static void require_shape(im_h5_reader *reader, const char *name, im_layout found, im_layout wanted)
{
    const size_t length = im_layout_length(&wanted);
    const bool flat = found.rank < 2 && (wanted.rank < 2 || wanted.shape[0] == 1);
    const bool same = found.rank == wanted.rank && found.shape[0] == wanted.shape[0];
    if (im_layout_length(&found) == length && (flat || same || length == 1)) {
        return;
    }
    const bool transposed = found.rank == 2 && wanted.rank == 2 &&
                            found.shape[0] == wanted.shape[1] && found.shape[1] == wanted.shape[0];
    char texts[2][64];
    im_h5_fail(reader, name, "has the shape %s, but %s is expected%s",
               describe(&found, texts[0], sizeof texts[0]),
               describe(&wanted, texts[1], sizeof texts[1]),
               transposed ? "; transpose it (in R, write t(x))" : "");
}

double *im_h5_numbers(im_h5_reader *reader, const char *name, im_layout layout)
{
    const item opened = open_item(reader, name);
    const H5T_class_t kind = H5Tget_class(opened.type);
    if (kind != H5T_FLOAT && kind != H5T_INTEGER) {
        im_h5_fail(reader, name, "must hold numbers");
    }
    require_shape(reader, name, layout_of(reader, name, &opened), layout);
    double *values =
        im_h5_ok(reader) ? im_pool_doubles(reader->pool, im_layout_length(&layout)) : NULL;
    read_item(reader, name, &opened, H5T_NATIVE_DOUBLE, values);
    close_item(&opened);
    return im_h5_ok(reader) ? values : NULL;
}

double im_h5_number(im_h5_reader *reader, const char *name)
{
    const double *value = im_h5_numbers(reader, name, im_scalar(NULL));
    return value != NULL ? *value : 0.0;
}

static void keep_text(im_h5_reader *reader, const char *bytes, size_t most, im_texts *texts)
{
    size_t length = bytes != NULL ? strnlen(bytes, most) : 0;
    while (length > 0 && bytes[length - 1] == ' ') {
        length--;
    }
    char *text = im_pool_format(reader->pool, "%.*s", (int)length, length > 0 ? bytes : "");
    if (text != NULL) {
        im_text_make_printable(text);
        im_texts_add(texts, reader->pool, text);
    }
}

im_texts im_h5_texts(im_h5_reader *reader, const char *name)
{
    im_texts texts = {0};
    const item opened = open_item(reader, name);
    const im_layout layout = layout_of(reader, name, &opened);
    const size_t count = im_layout_length(&layout);
    const bool variable = H5Tis_variable_str(opened.type) > 0;
    const size_t width = variable ? sizeof(char *) : H5Tget_size(opened.type);
    if (H5Tget_class(opened.type) != H5T_STRING) {
        im_h5_fail(reader, name, "must be text");
    } else if (width > LONGEST_TEXT || count > MOST_TEXTS || width * count > IM_MOST_VALUES) {
        im_h5_fail(reader, name, "is too long");
    }
    void *buffer = im_h5_ok(reader) ? im_pool_alloc(reader->pool, count, width) : NULL;
    read_item(reader, name, &opened, opened.type, buffer);
    const bool was_read = im_h5_ok(reader) && buffer != NULL;
    for (size_t i = 0; was_read && i < count; i++) {
        if (variable) {
            keep_text(reader, ((char **)buffer)[i], LONGEST_TEXT, &texts);
            H5free_memory(((char **)buffer)[i]);
        } else {
            keep_text(reader, (char *)buffer + i * width, width, &texts);
        }
    }
    close_item(&opened);
    return im_h5_ok(reader) ? texts : (im_texts){0};
}

const char *im_h5_text(im_h5_reader *reader, const char *name)
{
    const im_texts texts = im_h5_texts(reader, name);
    if (texts.count != 1) {
        im_h5_fail(reader, name, "must be a single text");
    }
    return texts.count == 1 ? texts.items[0] : NULL;
}

int im_h5_choice(im_h5_reader *reader, const char *name, const char *choices)
{
    const char *text = im_h5_text(reader, name);
    const int choice = text != NULL ? im_find_choice(choices, text) : 0;
    if (choice == IM_UNSET) {
        im_h5_fail(reader, name, "must be %s, not \"%s\"", choices, text);
        return 0;
    }
    return choice;
}
