/* Sums of amounts by age, over tables whose groups may differ. Starts as {0}. */
#ifndef IM_IO_TABLE_MEANING_TALLY_H
#define IM_IO_TABLE_MEANING_TALLY_H

#include "core/bins.h"
#include "core/pool.h"
#include "io/table/capacity.h"

enum { IM_TALLY_AGES = IM_OLDEST_LABEL + 3 }; /* the last stands for no end */

typedef struct {
    double amount[IM_TALLY_AGES]; /* of the groups that start at each age */
    bool bounds[IM_TALLY_AGES];   /* some group starts or ends here */
    bool inside[IM_TALLY_AGES];   /* some group runs across it */
    double unknown;
} im_tally;

/* The groups must have whole ages as bounds. */
void im_tally_add(im_tally *tally, const im_bins *groups, double weight);

/* In the finest groups that cut none of those added. The pool is marked if memory runs out. */
im_bins im_tally_groups(const im_tally *tally, im_pool *pool);

#endif
