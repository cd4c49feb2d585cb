#include "io/table/text.h"

#include "io/table/capacity.h"
#include "io/table/cells/encoding.h"

im_status im_text_read(const char *path, im_pool *pool, char **text, im_error *error)
{
    im_bytes bytes = {0};
    im_status status = im_bytes_load(path, IM_MOST_TEXT_BYTES, &bytes, error);
    if (status == IM_OK) {
        status = im_bytes_decode(&bytes, im_path_label(path), error);
    }
    if (status == IM_OK) {
        *text = im_pool_text(pool, bytes.data);
        status = *text != NULL ? IM_OK : im_fail_memory(error);
    }
    im_bytes_free(&bytes);
    return status;
}
