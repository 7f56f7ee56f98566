- entry_type: violation_sequence
  metadata:
    format_version: '2.0'
    uuid: '8e3864ea-78cd-428c-9d2e-7c6889a2bded'
    creation_time: '2026-12-20T06:55:56Z'
    producer:
      name: ctrbmc
      version: '0.1.0'
    task:
      input_files:
      - 'widths.c'
      input_file_hashes:
        'widths.c': '9fe857776baa812992b5918ff3fc9662f7f06465d220c607325c5f676402aece'
      specification: "CHECK( init(main()), LTL(G ! call(reach_error())) )"
      data_model: ILP32
      language: C
  content:
  - segment:
    - waypoint:
        type: function_return
        action: follow
        location: {file_name: 'widths.c', line: 6, column: 47}
        constraint: {format: acsl_expression, value: '\result == 4294967295U'}
  - segment:
    - waypoint:
        type: target
        action: follow
        location: {file_name: 'widths.c', line: 9, column: 5}
