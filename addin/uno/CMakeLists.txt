file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(paydown_uno MODULE ${sources})
# LibreOffice has loaded its own libraries before ours, so ours needs no search path.
set_target_properties(paydown_uno PROPERTIES PREFIX "" OUTPUT_NAME paydown.uno SKIP_BUILD_RPATH ON)
target_compile_options(paydown_uno PRIVATE ${PAYDOWN_WARNINGS})
target_link_libraries(paydown_uno PRIVATE paydown_sheet LibreOffice::uno)
target_link_options(paydown_uno PRIVATE
  LINKER:-z,defs
  LINKER:-z,nodelete        # OpenMP's idle threads must not outlive their code
  LINKER:--exclude-libs,ALL # components load globally, so export only component_getFactory
)
