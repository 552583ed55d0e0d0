# A wheel carries the licence notices of what the extension links in, as their own files have them.

set(notices ${SKBUILD_METADATA_DIR}/licenses)

file(GLOB found ${NB_DIR}/LICENSE ${NB_DIR}/../nanobind-*.dist-info/licenses/LICENSE)
if(found)
  list(GET found 0 nanobind_notice)
  install(FILES ${nanobind_notice} DESTINATION ${notices} RENAME nanobind.txt)
endif()

# nanobind brings this hash table, whose notice is only the first comment of its headers.
set(header ${NB_DIR}/ext/robin_map/include/tsl/robin_map.h)
if(EXISTS ${header})
  file(READ ${header} text)
  string(FIND "${text}" "#ifndef" end)
  string(SUBSTRING "${text}" 0 ${end} text)
  file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/robin-map.txt "${text}")
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/robin-map.txt DESTINATION ${notices})
endif()

# Only whoever supplies the compiler knows where the notices of its runtime are.
if(NTT_RUNTIME_NOTICES AND NOT APPLE)
  install(DIRECTORY ${NTT_RUNTIME_NOTICES}/${CMAKE_SYSTEM_NAME}/ DESTINATION ${notices})
endif()
