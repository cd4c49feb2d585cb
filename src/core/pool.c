/* For madvise. NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
#define _DEFAULT_SOURCE

#include "core/pool.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

struct im_block {
    im_block *next;
    max_align_t items[];
};

/* Touching a large array for the first time can cost more than filling it, a page at a time. */
static void ask_for_huge_pages(char *bytes, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    const size_t skipped = page - (uintptr_t)bytes % page;
    if (size >= skipped + page) {
        madvise(bytes + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)bytes, (void)size;
#endif
}

void *im_pool_alloc(im_pool *pool, size_t count, size_t size)
{
    const bool fits = size == 0 || count <= (PTRDIFF_MAX - sizeof(im_block)) / size;
    im_block *block = fits ? calloc(1, sizeof(im_block) + count * size) : NULL;
    if (block == NULL) {
        pool->failed = true;
        return NULL;
    }
    ask_for_huge_pages((char *)block->items, count * size);
    block->next = pool->blocks;
    pool->blocks = block;
    return block->items;
}

void *im_pool_copy(im_pool *pool, const void *items, size_t count, size_t size)
{
    void *copy = im_pool_alloc(pool, count, size);
    if (copy != NULL && count > 0) {
        memcpy(copy, items, count * size);
    }
    return copy;
}

double *im_pool_doubles(im_pool *pool, size_t count)
{
    return im_pool_alloc(pool, count, sizeof(double));
}

double *im_pool_filled(im_pool *pool, size_t count, double value)
{
    double *values = im_pool_doubles(pool, count);
    for (size_t i = 0; values != NULL && i < count; i++) {
        values[i] = value;
    }
    return values;
}

char *im_pool_text(im_pool *pool, const char *text)
{
    return im_pool_copy(pool, text, strlen(text) + 1, 1);
}

char *im_pool_vformat(im_pool *pool, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    const size_t size = length < 0 ? SIZE_MAX : (size_t)length + 1;
    char *text = im_pool_alloc(pool, size, 1);
    if (text != NULL) {
        vsnprintf(text, size, format, arguments);
    }
    return text;
}

char *im_pool_format(im_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = im_pool_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

/* The capacity is the next power of two, so it need not be stored. */
void *im_pool_extend(im_pool *pool, void *items, size_t count, size_t size)
{
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = im_pool_alloc(pool, count > 0 ? 2 * count : 1, size);
    if (larger != NULL && count > 0) {
        memcpy(larger, items, count * size);
    }
    return larger;
}

void im_pool_free(im_pool *pool)
{
    im_block *block = pool->blocks;
    *pool = (im_pool){0};
    while (block != NULL) {
        im_block *next = block->next;
        free(block);
        block = next;
    }
}
