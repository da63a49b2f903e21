#include "sheet/build_id.h"

#include "sheet/cache.h"

#include <link.h>

static bool holds(const struct dl_phdr_info *module, const void *address) {
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        const uintptr_t start = module->dlpi_addr + segment->p_vaddr;
        if (segment->p_type == PT_LOAD && (uintptr_t)address - start < segment->p_memsz) {
            return true;
        }
    }
    return false;
}

/* The linker puts the id among a module's notes. The library is the module that holds the text of
 * its version. */
static int hash_notes(struct dl_phdr_info *module, size_t size, void *running_hash) {
    (void)size;
    if (!holds(module, mbs_version())) {
        return 0;
    }
    uint64_t *hash = running_hash;
    for (size_t i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        if (segment->p_type == PT_NOTE) {
            /* NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers */
            const void *notes = (const void *)(module->dlpi_addr + segment->p_vaddr);
            *hash = sheet_hash(*hash, notes, segment->p_memsz);
        }
    }
    return 1;
}

uint64_t sheet_build_id(void) {
    uint64_t hash = sheet_hash_text(0, mbs_version());
    dl_iterate_phdr(hash_notes, &hash);
    return hash;
}
