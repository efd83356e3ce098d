cmake_minimum_required(VERSION 3.21)
project(oscball VERSION 1.0.0 LANGUAGES C
  DESCRIPTION "Proved enclosures of the MKB constant and oscillatory integrals")

option(OSCBALL_TESTS "Build the tests (needs cmocka)" ${PROJECT_IS_TOP_LEVEL})
option(OSCBALL_STRICT "Treat warnings in src/ as errors" OFF)
set(OSCBALL_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# An optimising GCC 11 or later takes an acb_t for its first field, then reports each call as an
# overflow, even inside Arb's headers. The sanitizers check real accesses.
if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 11)
  add_compile_options(-Wno-stringop-overflow -Wno-stringop-overread)
endif()

# Clang gives the source no macro by which to refuse some of these.
string(TOUPPER "CMAKE_C_FLAGS_${CMAKE_BUILD_TYPE}" oscball_type_flags)
if("${CMAKE_C_FLAGS} ${${oscball_type_flags}}" MATCHES
   "-Ofast|-f(fast-math|unsafe-math|associative-math|reciprocal-math)")
  message(FATAL_ERROR "oscball's proofs need IEEE arithmetic: build without ${CMAKE_MATCH_0}")
endif()

if(OSCBALL_SANITIZE)
  add_compile_options(-fsanitize=${OSCBALL_SANITIZE} -fno-sanitize-recover=all -g
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${OSCBALL_SANITIZE})
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Library.cmake)

# The system's interpreter first: it is the one that sees the distribution's SymPy.
find_program(OSCBALL_PYTHON python3 HINTS /usr/bin)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Python.cmake)
endif()
if(SKBUILD)
  return()
endif()

include(cmake/Mpi.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Install.cmake)
  include(cmake/Coq.cmake)
  include(cmake/Bench.cmake)
  include(cmake/Fuzz.cmake)
endif()

if(OSCBALL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
