id: weaksignal_kiss_decoder
label: KISS Decoder
category: '[Weak Signal]/Packet'
flags: [python]

inputs:
- {domain: message, id: in}

outputs:
- {domain: message, id: out, optional: true}

templates:
  imports: from gnuradio import weaksignal
  make: |-
    weaksignal.kiss_decoder()

documentation: |-
  Finds the frames in what an APRS program sends, however the bytes are cut.

  Input: bytes from a Socket PDU block.
  Output: frames for AFSK Transmitter, with port in their metadata, and preamble and tail if the program has set TX delay or TX tail. Other commands are ignored.

file_format: 1
