#include "study/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    char magic[32];
    uint64_t fingerprint;
} header;

typedef struct {
    uint64_t task, size, checksum;
} entry_head;

static const char MAGIC[sizeof((header){0}.magic)] = "invert-mortality finished tasks";

uint64_t im_hash(uint64_t hash, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    }
    return hash;
}

bool im_hash_file(uint64_t *hash, const char *path)
{
    struct stat status;
    FILE *file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (file == NULL) {
        return false;
    }
    char block[1 << 14];
    for (size_t size = 0; (size = fread(block, 1, sizeof block, file)) > 0;) {
        *hash = im_hash(*hash, block, size);
    }
    const bool whole = ferror(file) == 0;
    fclose(file);
    return whole;
}

void im_journal_init(im_journal *journal, size_t tasks, im_pool *pool)
{
    *journal = (im_journal){.tasks = tasks, .offset = im_pool_alloc(pool, tasks, sizeof(off_t))};
}

static im_status fail(const im_journal *journal, const char *doing, im_error *error)
{
    return im_fail(error, IM_IO_ERROR, "%s: cannot %s: %s",
                   journal->path != NULL ? journal->path : "temporary file", doing,
                   strerror(errno));
}

static bool read_at(const im_journal *journal, off_t offset, void *bytes, size_t size)
{
    errno = EIO;
    return pread(fileno(journal->file), bytes, size, offset) == (ssize_t)size;
}

static bool write_at_end(im_journal *journal, const void *bytes, size_t size)
{
    errno = ENOSPC;
    const bool written = pwrite(fileno(journal->file), bytes, size, journal->end) == (ssize_t)size;
    journal->end += (off_t)size;
    return written;
}

/* NULL if the entry is not whole. */
static void *read_entry(const im_journal *journal, off_t offset, off_t end, im_pool *pool,
                        entry_head *head)
{
    if (!read_at(journal, offset, head, sizeof *head) || head->task >= journal->tasks ||
        head->size > (uint64_t)(end - offset)) {
        return NULL;
    }
    void *bytes = im_pool_alloc(pool, head->size, 1);
    const bool whole = bytes != NULL &&
                       read_at(journal, offset + (off_t)sizeof *head, bytes, head->size) &&
                       im_hash(head->task + 1, bytes, head->size) == head->checksum;
    return whole ? bytes : NULL;
}

static void take_over_entries(im_journal *journal, off_t length)
{
    for (bool whole = true; whole;) {
        im_pool pool = {0};
        entry_head head;
        whole = read_entry(journal, journal->end, length, &pool, &head) != NULL;
        if (whole) {
            journal->offset[head.task] = journal->end;
            journal->end += (off_t)(sizeof head + head.size);
        }
        im_pool_free(&pool);
    }
}

static im_status start(im_journal *journal, uint64_t fingerprint, im_error *error)
{
    const int file = fileno(journal->file);
    const off_t length = lseek(file, 0, SEEK_END);
    header found = {0};
    if (lockf(file, F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
        return im_fail(error, IM_IO_ERROR, "%s: is in use by another run", journal->path);
    }
    if (length != 0 && !(read_at(journal, 0, &found, sizeof found) &&
                         memcmp(found.magic, MAGIC, sizeof MAGIC) == 0)) {
        return im_fail(error, IM_IO_ERROR,
                       "%s: is in the way, and is not a file of finished tasks; move it",
                       journal->path);
    }
    header wanted = {.fingerprint = fingerprint};
    memcpy(wanted.magic, MAGIC, sizeof MAGIC);
    const bool resumes = length != 0 && fingerprint != 0 && found.fingerprint == fingerprint;
    if ((!resumes && ftruncate(file, 0) != 0) || !write_at_end(journal, &wanted, sizeof wanted)) {
        return fail(journal, "write", error);
    }
    if (resumes) {
        take_over_entries(journal, length);
    }
    return ftruncate(file, journal->end) == 0 ? IM_OK : fail(journal, "write", error);
}

im_status im_journal_open(im_journal *journal, const char *path, uint64_t fingerprint,
                          im_error *error)
{
    if (journal->file != NULL) {
        return im_fail(error, IM_BAD_OPTION, "the job already has a file for its tasks");
    }
    journal->path = path;
    const int file = path != NULL ? open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666) : -1;
    journal->file = path == NULL ? tmpfile() : file >= 0 ? fdopen(file, "r+b") : NULL;
    const im_status status =
        journal->file != NULL ? start(journal, fingerprint, error) : fail(journal, "write", error);
    if (status != IM_OK) {
        if (journal->file != NULL) {
            fclose(journal->file);
        } else if (file >= 0) {
            close(file);
        }
        *journal = (im_journal){.tasks = journal->tasks, .offset = journal->offset};
    }
    return status;
}

im_status im_journal_append(im_journal *journal, size_t task, const void *bytes, size_t size,
                            im_error *error)
{
    const im_status status =
        journal->file == NULL ? im_journal_open(journal, NULL, 0, error) : IM_OK;
    if (status != IM_OK) {
        return status;
    }
    const off_t offset = journal->end;
    const entry_head head = {task, size, im_hash(task + 1, bytes, size)};
    if (!write_at_end(journal, &head, sizeof head) || !write_at_end(journal, bytes, size)) {
        journal->end = offset;
        return fail(journal, "write", error);
    }
    journal->offset[task] = offset;
    return IM_OK;
}

im_status im_journal_read(const im_journal *journal, size_t task, im_pool *pool, void **bytes,
                          size_t *size, im_error *error)
{
    entry_head head = {0};
    *bytes = read_entry(journal, journal->offset[task], journal->end, pool, &head);
    *size = head.size;
    return *bytes != NULL ? IM_OK
           : pool->failed ? im_fail_memory(error)
                          : fail(journal, "read", error);
}

void im_journal_close(im_journal *journal, bool remove)
{
    if (journal->file == NULL) {
        return;
    }
    if (journal->path != NULL && (remove || journal->end == (off_t)sizeof(header))) {
        unlink(journal->path);
    }
    fclose(journal->file);
}
