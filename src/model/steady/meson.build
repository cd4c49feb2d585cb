sources += files(
  '../../numerics/arnoldi.c',
  '../../pipeline/stability.c',
  'linearised.c',
  'lotka.c',
  'stability.c',
  'steady.c',
)
