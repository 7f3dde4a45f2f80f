example_files = files(
  'brake-by-wire.xml',
  'camera-pipeline.xml',
  'engine-control.xml',
  'flight-control.xml',
  'paper-base.xml',
  'paper-preemption-phase.xml',
  'partitioned-avionics.xml',
  'power-steering.xml',
  'robot-arm.xml',
)
install_data(example_files, install_dir: pkgdatadir / 'examples')
