/* Only the main thread calls MPI, whose errors are fatal by default. */
#include "ranks.h"

#include <mpi.h>
#include <stdint.h>
#include <stdlib.h>

ranks ranks_begin(void)
{
    int provided = 0;
    int rank = 0;
    int count = 1;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return (ranks){(size_t)rank, (size_t)count};
}

void ranks_end(void)
{
    MPI_Finalize();
}

bool ranks_all(bool holds)
{
    int all = holds;
    MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, MPI_COMM_WORLD);
    return all != 0;
}

void ranks_share(void *bytes, size_t size)
{
    MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

void ranks_send(const outcome *sent)
{
    const uint64_t head[2] = {sent->task, sent->bytes != NULL ? sent->size : 0};
    MPI_Send(head, 2, MPI_UINT64_T, 0, 0, MPI_COMM_WORLD);
    if (head[1] > 0) {
        MPI_Send(sent->bytes, (int)head[1], MPI_BYTE, 0, 0, MPI_COMM_WORLD);
    }
}

outcome ranks_receive(size_t from)
{
    uint64_t head[2] = {0};
    MPI_Recv(head, 2, MPI_UINT64_T, (int)from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    const outcome received = {head[0], head[1], head[1] > 0 ? malloc(head[1]) : NULL};
    if (head[1] > 0 && received.bytes == NULL) {
        MPI_Abort(MPI_COMM_WORLD, 1);
    }
    if (head[1] > 0) {
        MPI_Recv(received.bytes, (int)head[1], MPI_BYTE, (int)from, 0, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
    }
    return received;
}
