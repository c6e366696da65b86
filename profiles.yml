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
        # Compressing random pseudonyms costs more time than it saves.
        disabled_compression_methods: fsst,dict_fsst,zstd
        autoinstall_known_extensions: false
