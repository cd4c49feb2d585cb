#include "core/life_table.h"

#include "core/sex.h"

#include <stdio.h>

static const struct {
    const char *name, *units;
} COLUMNS[IM_COLUMNS] = {
    [IM_AGE] = {"age", "years"},
    [IM_MX] = {"mx", "1/year"},
    [IM_QX] = {"qx", "1"},
    [IM_AX] = {"ax", "years"},
    [IM_LX] = {"lx", "persons"},
    [IM_DX] = {"dx", "persons"},
    [IM_PERSON_YEARS] = {"Lx", "person-years"},
    [IM_TX] = {"Tx", "person-years"},
    [IM_EX] = {"ex", "years"},
    [IM_MX_LOWER] = {"mx_lower", "1/year"},
    [IM_MX_UPPER] = {"mx_upper", "1/year"},
    [IM_EX_LOWER] = {"ex_lower", "years"},
    [IM_EX_UPPER] = {"ex_upper", "years"},
    [IM_DATA_SHARE] = {"data_share", "1"},
};

const char *im_column_name(im_column column)
{
    return COLUMNS[column].name;
}

const char *im_column_units(im_column column)
{
    return COLUMNS[column].units;
}

void im_record_life_table(im_record *record, const char *group, int sex, const im_life_table *table)
{
    char axis[64];
    snprintf(axis, sizeof axis, "%s/%s/age", group, im_sex_name(sex));
    for (im_column c = 0; c < IM_COLUMNS; c++) {
        im_record_array(record, table->column[c],
                        im_vector(table->rows, c == IM_AGE ? NULL : axis, im_column_units(c)),
                        "%s/%s/%s", group, im_sex_name(sex), im_column_name(c));
    }
}
