/* The figure of the parity model's critical fertilities. */
#ifndef IM_REPORT_CRITICAL_H
#define IM_REPORT_CRITICAL_H

#include "report/page.h"

void im_report_critical_surface(im_page *page);

#endif
