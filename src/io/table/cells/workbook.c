#include "io/table/cells/workbook.h"

#include "io/table/capacity.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { FORMATS = 4096 };

static const char WORKBOOK[] = "xl/workbook.xml";
static const char RELATIONS[] = "xl/_rels/workbook.xml.rels";
static const char STRINGS[] = "xl/sharedStrings.xml";
static const char STYLES[] = "xl/styles.xml";

static im_status on_workbook(void *context, const char *name, const char **attributes,
                             im_error *error)
{
    im_workbook *book = context;
    if (strcmp(name, "workbookPr") == 0) {
        const char *flag = im_xml_attribute(attributes, "date1904");
        book->from_1904 = book->from_1904 || flag[0] == '1' || flag[0] == 't';
    }
    if (strcmp(name, "sheet") != 0) {
        return IM_OK;
    }
    if (book->tabs == IM_MOST_SHEETS) {
        return im_fail(error, IM_BAD_INPUT, "%s: more than the limit of %d sheets",
                       book->archive.label, IM_MOST_SHEETS);
    }
    book->tab[book->tabs++] = (im_tab){
        .name = im_pool_text(&book->pool, im_xml_attribute(attributes, "name")),
        .relation = im_pool_text(&book->pool, im_xml_attribute(attributes, "id")),
        .hidden = strstr(im_xml_attribute(attributes, "state"), "idden") != NULL,
    };
    return book->pool.failed ? im_fail_memory(error) : IM_OK;
}

static im_status on_relation(void *context, const char *name, const char **attributes,
                             im_error *error)
{
    im_workbook *book = context;
    const char *target = im_xml_attribute(attributes, "Target");
    if (strcmp(name, "Relationship") != 0 || strstr(target, "chartsheets") != NULL) {
        return IM_OK;
    }
    const char *relation = im_xml_attribute(attributes, "Id");
    for (im_tab *tab = book->tab; tab < book->tab + book->tabs; tab++) {
        if (tab->part == NULL && strcmp(tab->relation, relation) == 0) {
            tab->part = target[0] == '/' ? im_pool_text(&book->pool, target + 1)
                                         : im_pool_format(&book->pool, "xl/%s", target);
        }
    }
    return book->pool.failed ? im_fail_memory(error) : IM_OK;
}

typedef struct {
    im_workbook *book;
    uint32_t start; /* of the string being read */
    bool phonetic;  /* inside a reading aid, which is not part of the text */
} string_reader;

static im_status on_string_start(void *context, const char *name, const char **attributes,
                                 im_error *error)
{
    (void)attributes, (void)error;
    string_reader *reader = context;
    reader->phonetic = reader->phonetic || strcmp(name, "rPh") == 0;
    return IM_OK;
}

static im_status on_string_end(void *context, const char *name, const char *text, im_error *error)
{
    string_reader *reader = context;
    im_workbook *book = reader->book;
    bool stored = true;
    if (strcmp(name, "rPh") == 0) {
        reader->phonetic = false;
    } else if (strcmp(name, "t") == 0 && !reader->phonetic) {
        stored = im_bytes_append(&book->strings, text, strlen(text));
    } else if (strcmp(name, "si") == 0) {
        stored = im_bytes_append(&book->strings, "", 1) &&
                 im_bytes_append(&book->string_start, &reader->start, sizeof reader->start);
        reader->start = (uint32_t)book->strings.size;
    }
    return stored ? IM_OK : im_fail_memory(error);
}

typedef struct {
    im_workbook *book;
    bool is_date[FORMATS];
    bool in_cell_styles;
} style_reader;

/* A date's format has a day or a year outside its quoted, escaped and bracketed parts. */
static bool is_date_format(const char *code)
{
    for (const char *at = code; *at != '\0'; at++) {
        if (*at == '"' || *at == '[') {
            at = strchr(at + 1, *at == '"' ? '"' : ']');
            if (at == NULL) {
                return false;
            }
        } else if (strchr("\\_*", *at) != NULL && at[1] != '\0') {
            at++;
        } else if (strchr("dDyY", *at) != NULL) {
            return true;
        }
    }
    return false;
}

static im_status on_style(void *context, const char *name, const char **attributes, im_error *error)
{
    style_reader *reader = context;
    const size_t format = strtoul(im_xml_attribute(attributes, "numFmtId"), NULL, 10);
    if (strcmp(name, "numFmt") == 0 && format < FORMATS && !reader->in_cell_styles) {
        reader->is_date[format] = is_date_format(im_xml_attribute(attributes, "formatCode"));
    } else if (strcmp(name, "cellXfs") == 0) {
        reader->in_cell_styles = true;
    } else if (strcmp(name, "xf") == 0 && reader->in_cell_styles) {
        const char is_date = (char)(format < FORMATS && reader->is_date[format]);
        if (!im_bytes_append(&reader->book->is_date, &is_date, 1)) {
            return im_fail_memory(error);
        }
    }
    return IM_OK;
}

static im_status read_shared_parts(im_workbook *book, im_error *error)
{
    im_archive *archive = &book->archive;
    im_status status =
        im_archive_parse(archive, WORKBOOK, (im_xml_handlers){on_workbook, NULL}, book, error);
    if (status == IM_OK) {
        status =
            im_archive_parse(archive, RELATIONS, (im_xml_handlers){on_relation, NULL}, book, error);
    }
    if (status == IM_OK && im_archive_has(archive, STRINGS)) {
        string_reader reader = {.book = book};
        const im_xml_handlers handlers = {on_string_start, on_string_end};
        status = im_archive_parse(archive, STRINGS, handlers, &reader, error);
    }
    if (status == IM_OK && im_archive_has(archive, STYLES)) {
        style_reader reader = {
            .book = book,
            .is_date = {[14] = true, [15] = true, [16] = true, [17] = true, [22] = true}};
        status =
            im_archive_parse(archive, STYLES, (im_xml_handlers){on_style, NULL}, &reader, error);
    }
    return status;
}

im_status im_workbook_open(im_workbook *book, const im_bytes *bytes, const char *label,
                           im_error *error)
{
    const im_status status = im_archive_open(&book->archive, bytes, label, error);
    if (status != IM_OK) {
        return status;
    }
    if (!im_archive_has(&book->archive, WORKBOOK)) {
        return im_fail(error, IM_BAD_INPUT,
                       "%s: this zip archive is not an .xlsx workbook; unpack it or, if it is a "
                       "spreadsheet of another kind, save it as .xlsx or CSV",
                       label);
    }
    book->tab = im_pool_alloc(&book->pool, IM_MOST_SHEETS, sizeof *book->tab);
    if (book->tab == NULL) {
        return im_fail_memory(error);
    }
    return read_shared_parts(book, error);
}

void im_workbook_close(im_workbook *book)
{
    im_archive_close(&book->archive);
    im_bytes_free(&book->strings);
    im_bytes_free(&book->string_start);
    im_bytes_free(&book->is_date);
    im_pool_free(&book->pool);
}

const char *im_workbook_string(const im_workbook *book, size_t index)
{
    uint32_t start = 0;
    if (index >= book->string_start.size / sizeof start) {
        return NULL;
    }
    memcpy(&start, book->string_start.data + index * sizeof start, sizeof start);
    return book->strings.data + start;
}

bool im_workbook_style_is_date(const im_workbook *book, size_t style)
{
    return style < book->is_date.size && book->is_date.data[style];
}
