sources += files(
  'hazard_spline.c',
  'noise_level.c',
  'smooth.c',
)
