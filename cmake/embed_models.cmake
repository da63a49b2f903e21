# Writes OUTPUT, a C file that holds each XML file of MODELS; see core/catalog/files.h.
# A model is named after its file, with "/" for ".": dunsky-ho.2.xml is "dunsky-ho/2".
set(arrays "")
set(entries "")
set(index 0)
foreach(path IN LISTS MODELS)
  get_filename_component(name "${path}" NAME_WLE)
  string(REPLACE "." "/" name "${name}")
  file(READ "${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
  string(APPEND arrays "static const unsigned char file_${index}[] = {${bytes}};\n")
  string(APPEND entries "    {\"${name}\", file_${index}, sizeof file_${index}},\n")
  math(EXPR index "${index} + 1")
endforeach()
file(WRITE "${OUTPUT}" "#include \"catalog/files.h\"\n${arrays}"
     "const catalog_file catalog_files[] = {\n${entries}    {0},\n};\n")
