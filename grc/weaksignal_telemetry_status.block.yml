id: weaksignal_telemetry_status
label: QT GUI Telemetry Status
category: '[Weak Signal]/Telemetry/Test Equipment'
flags: [python]

parameters:
- id: title
  label: Title
  dtype: string
  default: Receiver
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  default: ''
  hide: part

inputs:
- {domain: message, id: in}

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.telemetry_status(${title})
    <% win = 'self._%s_win' % id %>\
    ${win} = self.${id}.qwidget()
    ${gui_hint() % win}

documentation: |-
  Shows the latest status message of a telemetry block: lock and estimates, error counts, or the margin to the mask.

  Input: the status port of one block. Use a panel for each.

file_format: 1
