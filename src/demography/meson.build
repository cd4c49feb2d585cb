sources += files('life_table.c')
