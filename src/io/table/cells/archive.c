#include "io/table/cells/archive.h"

#include "io/table/capacity.h"

#include <expat.h>
#include <string.h>
#include <zip.h>

enum { CHUNK = 1 << 16, DEEPEST = 100 };

typedef struct {
    XML_Parser parser;
    im_xml_handlers handlers;
    void *context;
    im_bytes text;
    size_t depth;
    im_status status;
    im_error *error;
} xml_reader;

static const char *local_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon != NULL ? colon + 1 : name;
}

const char *im_xml_attribute(const char **attributes, const char *name)
{
    for (; attributes[0] != NULL; attributes += 2) {
        if (strcmp(local_name(attributes[0]), name) == 0) {
            return attributes[1];
        }
    }
    return "";
}

static void settle(xml_reader *reader, im_status status)
{
    reader->status = status;
    if (status != IM_OK) {
        XML_StopParser(reader->parser, XML_FALSE);
    }
}

static void on_start(void *data, const char *name, const char **attributes)
{
    xml_reader *reader = data;
    reader->text.size = 0;
    if (++reader->depth > DEEPEST) {
        XML_StopParser(reader->parser, XML_FALSE);
    } else if (reader->status == IM_OK && reader->handlers.start != NULL) {
        settle(reader, reader->handlers.start(reader->context, local_name(name), attributes,
                                              reader->error));
    }
}

static void on_end(void *data, const char *name)
{
    xml_reader *reader = data;
    reader->depth--;
    reader->text.data[reader->text.size] = '\0';
    if (reader->status == IM_OK && reader->handlers.end != NULL) {
        settle(reader, reader->handlers.end(reader->context, local_name(name), reader->text.data,
                                            reader->error));
    }
    reader->text.size = 0;
}

/* Text beyond the limit of a cell is dropped; what is kept is enough for the cell to be refused. */
static void on_text(void *data, const char *text, int length)
{
    xml_reader *reader = data;
    if (reader->status == IM_OK && reader->text.size <= IM_MOST_CELL_BYTES &&
        !im_bytes_append(&reader->text, text, (size_t)length)) {
        settle(reader, im_fail_memory(reader->error));
    }
}

/* Workbooks have no document type, and so no entities to expand. */
static void on_doctype(void *data, const char *name, const char *system_id, const char *public_id,
                       int has_subset)
{
    (void)name, (void)system_id, (void)public_id, (void)has_subset;
    XML_StopParser(((xml_reader *)data)->parser, XML_FALSE);
}

static im_status refuse_damage(const im_archive *archive, const char *part, im_error *error)
{
    return im_fail(error, IM_BAD_INPUT,
                   "%s: the workbook is damaged (%s cannot be read); download or save it again",
                   archive->label, part);
}

static im_status refuse_size(const im_archive *archive, im_error *error)
{
    return im_fail(error, IM_BAD_INPUT,
                   "%s: the workbook unpacks to more than the limit of %d MB; choose one sheet "
                   "with --sheet, or save it as CSV",
                   archive->label, IM_MOST_TABLE_BYTES / IM_MEGABYTE);
}

static im_status feed(im_archive *archive, const char *part, zip_file_t *file, xml_reader *reader)
{
    zip_int64_t got = 1;
    while (got > 0) {
        void *buffer = XML_GetBuffer(reader->parser, CHUNK);
        if (buffer == NULL) {
            return im_fail_memory(reader->error);
        }
        got = zip_fread(file, buffer, CHUNK);
        if (got < 0) {
            return refuse_damage(archive, part, reader->error);
        }
        archive->unpacked += (size_t)got;
        if (archive->unpacked > IM_MOST_TABLE_BYTES) {
            return refuse_size(archive, reader->error);
        }
        if (XML_ParseBuffer(reader->parser, (int)got, got == 0) != XML_STATUS_OK) {
            if (XML_GetErrorCode(reader->parser) == XML_ERROR_NO_MEMORY) {
                return im_fail_memory(reader->error);
            }
            return reader->status != IM_OK ? reader->status
                                           : refuse_damage(archive, part, reader->error);
        }
    }
    return IM_OK;
}

im_status im_archive_parse(im_archive *archive, const char *part, im_xml_handlers handlers,
                           void *context, im_error *error)
{
    zip_stat_t about;
    if (zip_stat(archive->zip, part, ZIP_FL_NOCASE, &about) != 0) {
        return refuse_damage(archive, part, error);
    }
    if (about.size > IM_MOST_TABLE_BYTES - archive->unpacked) {
        return refuse_size(archive, error);
    }
    zip_file_t *file = zip_fopen_index(archive->zip, about.index, 0);
    if (file == NULL) {
        return refuse_damage(archive, part, error);
    }
    xml_reader reader = {XML_ParserCreate(NULL), handlers, context, .error = error};
    im_status status = IM_OK;
    if (reader.parser == NULL || !im_bytes_reserve(&reader.text, 1)) {
        status = im_fail_memory(error);
    } else {
        XML_SetUserData(reader.parser, &reader);
        XML_SetElementHandler(reader.parser, on_start, on_end);
        XML_SetCharacterDataHandler(reader.parser, on_text);
        XML_SetStartDoctypeDeclHandler(reader.parser, on_doctype);
        status = feed(archive, part, file, &reader);
    }
    XML_ParserFree(reader.parser);
    im_bytes_free(&reader.text);
    zip_fclose(file);
    return status;
}

bool im_archive_has(const im_archive *archive, const char *part)
{
    return zip_name_locate(archive->zip, part, ZIP_FL_NOCASE) >= 0;
}

im_status im_archive_open(im_archive *archive, const im_bytes *bytes, const char *label,
                          im_error *error)
{
    zip_error_t cause;
    zip_error_init(&cause);
    zip_source_t *source = zip_source_buffer_create(bytes->data, bytes->size, 0, &cause);
    *archive = (im_archive){.label = label};
    archive->zip = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;
    const bool exhausted = zip_error_code_zip(&cause) == ZIP_ER_MEMORY;
    zip_error_fini(&cause);
    if (archive->zip != NULL) {
        return IM_OK;
    }
    zip_source_free(source);
    if (exhausted) {
        return im_fail_memory(error);
    }
    return refuse_damage(archive, "its zip directory", error);
}

void im_archive_close(im_archive *archive)
{
    if (archive->zip != NULL) {
        zip_discard(archive->zip);
    }
}
