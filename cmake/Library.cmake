# The library, shared and static from one set of objects, and the command-line program.

# Settings for everything under src/.
function(oscball_source_settings target)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow
                         -Wmissing-prototypes -Wstrict-prototypes)
  if(OSCBALL_STRICT)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
endfunction()

# Half of the compiler's time would go into FLINT's headers. Compiler caches do better without this.
function(oscball_precompile target)
  if(NOT CMAKE_C_COMPILER_LAUNCHER)
    target_precompile_headers(${target} PRIVATE ${PROJECT_SOURCE_DIR}/include/oscball/compat.h)
  endif()
endfunction()

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.c)
file(GLOB program_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/programs/cli/*.c)
file(GLOB mpi_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/programs/mpi/*.c)
file(GLOB_RECURSE all_program_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/programs/*.c)
list(REMOVE_ITEM library_sources ${all_program_sources})
list(REMOVE_ITEM program_sources ${PROJECT_SOURCE_DIR}/src/programs/cli/main.c)

add_library(oscball_objects OBJECT ${library_sources})
oscball_source_settings(oscball_objects)
oscball_precompile(oscball_objects)
set_target_properties(oscball_objects PROPERTIES
  POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET hidden)
target_include_directories(oscball_objects PRIVATE include src)
target_compile_definitions(oscball_objects PRIVATE OSC_VERSION="${PROJECT_VERSION}")
target_link_libraries(oscball_objects PRIVATE oscball::flint oscball::support)
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  target_compile_options(oscball_objects PRIVATE -O3) # inside a project that chose no build type
endif()

add_library(oscball_shared SHARED $<TARGET_OBJECTS:oscball_objects>)
add_library(oscball_static STATIC $<TARGET_OBJECTS:oscball_objects>)
foreach(library oscball_shared oscball_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME oscball)
  target_include_directories(${library} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${library} PUBLIC oscball::flint PRIVATE oscball::support)
endforeach()
set_target_properties(oscball_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} EXPORT_NAME oscball)
set_target_properties(oscball_static PROPERTIES EXPORT_NAME static)
add_library(oscball::oscball ALIAS oscball_shared)
add_library(oscball::static ALIAS oscball_static)

# All of the command line but main, which oscball-mpi replaces.
add_library(oscball_commands OBJECT ${program_sources})
oscball_source_settings(oscball_commands)
oscball_precompile(oscball_commands)
target_link_libraries(oscball_commands PUBLIC oscball_static)

add_executable(oscball src/programs/cli/main.c)
oscball_source_settings(oscball)
# Loading takes most of a short job. FLINT has the most symbols to look up, so it is searched first.
target_link_libraries(oscball PRIVATE ${OSCBALL_FLINT_LIBRARY} oscball_commands)
