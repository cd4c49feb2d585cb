/* A census's outside estimates, under "evidence". docs/formats.md describes them. */
#ifndef IM_IO_HDF5_EVIDENCE_FILE_H
#define IM_IO_HDF5_EVIDENCE_FILE_H

#include "core/evidence.h"
#include "io/hdf5/reader.h"

void im_evidence_file_read(im_h5_reader *reader, im_evidence *evidence);
void im_evidence_record(const im_evidence *evidence, im_record *record);

#endif
