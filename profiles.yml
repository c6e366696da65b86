vaxlink:
  target: duckdb
  outputs:
    duckdb:
      type: duckdb
      path: "{{ env_var('VAXLINK_DATABASE', 'vaxlink.duckdb') }}"
      # One model at a time: DuckDB spreads each query over the cores itself.
      threads: 1
      settings:
        preserve_insertion_order: false
        autoinstall_known_extensions: false
