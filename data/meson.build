configure_file(
  input: 'towline-robot.service.in',
  output: 'towline-robot.service',
  configuration: {'bindir': get_option('prefix') / get_option('bindir')},
  install_dir: get_option('prefix') / 'lib/systemd/system',
)
install_data('towline-robot.sysusers', rename: 'towline-robot.conf', install_dir: 'lib/sysusers.d')
install_data('towline-robot.conf', install_dir: get_option('datadir') / 'towline')
