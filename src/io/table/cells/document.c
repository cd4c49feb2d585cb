#include "io/table/cells/document.h"

#include "io/table/capacity.h"
#include "io/table/cells/delimited.h"
#include "io/table/cells/encoding.h"
#include "io/table/cells/worksheet.h"
#include "io/table/choices.h"

#include <stdlib.h>
#include <strings.h>

typedef struct {
    const char *label, *wanted;
    im_sheet_visitor visit;
    void *context;
} request;

static const char *markup_kind(const char *text)
{
    text += strspn(text, " \n\t");
    if (strncasecmp(text, "<!doctype", 9) == 0 || strncasecmp(text, "<html", 5) == 0 ||
        strncasecmp(text, "<table", 6) == 0) {
        return "a web page";
    }
    if (strncmp(text, "<?xml", 5) == 0) {
        return "XML";
    }
    const bool opens =
        text[0] == '{' || (text[0] == '[' && text[1 + strspn(text + 1, " \n")] == '{');
    return opens ? "JSON" : strncmp(text, "CHARSET=\"", 9) == 0 ? "a PC-Axis file" : NULL;
}

static im_status read_text(const request *asked, im_bytes *bytes, im_error *error)
{
    im_status status = im_bytes_decode(bytes, asked->label, error);
    if (status != IM_OK) {
        return status;
    }
    const char *markup = markup_kind(bytes->data);
    if (markup != NULL) {
        return im_fail(error, IM_BAD_INPUT, "%s: this is %s; download the table as CSV or .xlsx",
                       asked->label, markup);
    }
    im_sheet sheet = {.place = asked->label};
    status = im_delimited_split(bytes, &sheet, error);
    if (status == IM_OK && sheet.rows == 0) {
        status = im_fail(error, IM_BAD_INPUT, "%s: the file is empty", asked->label);
    }
    if (status == IM_OK) {
        status = asked->visit(&sheet, asked->context, error);
    }
    im_sheet_free(&sheet);
    return status;
}

static im_status read_tab(const request *asked, im_workbook *book, const im_tab *tab,
                          im_error *error)
{
    if (tab->part == NULL) {
        return IM_OK;
    }
    im_sheet sheet = {.place = im_pool_format(&book->pool, "%s[%s]", asked->label, tab->name),
                      .name = tab->name};
    if (sheet.place == NULL) {
        return im_fail_memory(error);
    }
    im_status status = im_worksheet_read(book, tab, &sheet, error);
    if (status == IM_OK && sheet.rows > 0) {
        status = asked->visit(&sheet, asked->context, error);
    }
    im_sheet_free(&sheet);
    return status;
}

static im_status read_wanted_tab(const request *asked, im_workbook *book, im_error *error)
{
    im_choices names = {0};
    for (size_t i = 0; i < book->tabs; i++) {
        if (strcasecmp(book->tab[i].name, asked->wanted) == 0) {
            return read_tab(asked, book, &book->tab[i], error);
        }
        im_choices_add(&names, book->tab[i].name);
    }
    char *end = NULL;
    const size_t number = strtoul(asked->wanted, &end, 10);
    if (*end == '\0' && number >= 1 && number <= book->tabs) {
        return read_tab(asked, book, &book->tab[number - 1], error);
    }
    return im_fail(error, IM_BAD_INPUT, "%s: there is no sheet \"%s\"; --sheet can be %s",
                   asked->label, asked->wanted, names.text);
}

static im_status read_workbook(const request *asked, const im_bytes *bytes, im_error *error)
{
    im_workbook book = {0};
    im_status status = im_workbook_open(&book, bytes, asked->label, error);
    if (status == IM_OK && asked->wanted != NULL && book.tabs > 1) {
        status = read_wanted_tab(asked, &book, error);
    } else {
        for (size_t i = 0; status == IM_OK && i < book.tabs; i++) {
            status = book.tab[i].hidden ? IM_OK : read_tab(asked, &book, &book.tab[i], error);
        }
    }
    im_workbook_close(&book);
    return status;
}

im_status im_document_read(const char *path, const char *wanted, im_sheet_visitor visit,
                           void *context, im_error *error)
{
    const request asked = {im_path_label(path), wanted, visit, context};
    im_bytes bytes = {0};
    im_status status = im_bytes_load(path, IM_MOST_TABLE_BYTES, &bytes, error);
    if (status == IM_OK) {
        status = im_bytes_start_with(&bytes, "PK\x03\x04") ? read_workbook(&asked, &bytes, error)
                                                           : read_text(&asked, &bytes, error);
    }
    im_bytes_free(&bytes);
    return status;
}
