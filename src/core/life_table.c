#include "core/life_table.h"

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
