target_sources(creepwave PRIVATE
  decimal_mark.cpp
  number.cpp
  points_table.cpp
  quantity.cpp
  record.cpp
  sequence.cpp
  table_header.cpp
  table_reader.cpp
  text_file.cpp
  words.cpp)
