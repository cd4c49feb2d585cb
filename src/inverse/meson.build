sources += files(
  'classical/growth_balance.c',
  'classical/preston_bennett.c',
  'classical/survival_ratios.c',
  'regularise/hazard_spline.c',
  'regularise/noise_level.c',
  'regularise/smooth.c',
  'strip/counts.c',
  'strip/densities.c',
  'strip/doubts.c',
  'strip/estimate.c',
  'strip/negative.c',
  'strip/patches.c',
  'strip/strips.c',
  'strip/sweeps.c',
  'strip/women.c',
)
subdir('fit')
