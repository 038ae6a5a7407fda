id: weaksignal_keyboard_terminal
label: QT GUI Keyboard Terminal
category: '[Weak Signal]/Keyboard'
flags: [show_id, python]

parameters:
- id: receive
  label: Show Received Text
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: transmit
  label: Show Text Box
  dtype: bool
  default: 'True'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: pictures
  label: Show Picture Button
  dtype: bool
  default: 'False'
  options: ['False', 'True']
  option_labels: ['No', 'Yes']
  hide: part
- id: gui_hint
  label: GUI Hint
  dtype: gui_hint
  default: ''
  hide: part

inputs:
- {domain: message, id: text, optional: true}
- {domain: message, id: status, optional: true}
- {domain: message, id: pictures, optional: true}
- {domain: message, id: refused, optional: true}

outputs:
- {domain: message, id: send, optional: true}
- {domain: message, id: send_picture, optional: true}

asserts:
- ${ receive or transmit }

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.keyboard_terminal(${receive}, ${transmit}, ${pictures})
    ${gui_hint() % ('self.' + str(id))}

documentation: |-
  A window for Jason, MFSK and PSK: type in it, and read what is received.

  text, status, pictures: from the ports of those names on a receiver. The last 2000 lines and the last picture are kept.
  refused: from a transmitter, to show what it could not send.
  send: each line typed, for a transmitter's text port.
  send_picture: the path of each PNG file chosen, for MFSK Transmitter's picture port.

file_format: 1
