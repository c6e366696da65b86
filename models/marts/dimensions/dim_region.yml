models:
  - name: dim_region
    description: One row per region, and one for all of them.
    data_tests:
      - vaxlink.unique_key:
          name: dim_region_key
          arguments:
            columns: [region]
    columns:
      - name: region
        data_type: string
        description: "{{ doc('col_region') }}"
      - name: label_en
        data_type: string
        description: "{{ doc('col_label_en') }}"
      - name: label_fr
        data_type: string
        description: "{{ doc('col_label_fr') }}"
      - name: sort_order
        data_type: integer
        description: "{{ doc('col_sort_order') }}"
      - name: level
        data_type: string
        description: >
          `region` or `total`.
      - name: is_overseas
        data_type: boolean
        description: Whether it lies outside metropolitan France.
