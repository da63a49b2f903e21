/* The five regions of Freddie Mac's mortgage market survey. */
#include <paydown/collateral.h>

static const char *const region_names[MBS_REGION_COUNT] = {"west", "southwest", "southeast",
                                                           "northeast", "north central"};

static const struct {
    const char *code, *name;
    mbs_region region;
} states[] = {
    {"AK", "Alaska", MBS_WEST},
    {"AZ", "Arizona", MBS_WEST},
    {"CA", "California", MBS_WEST},
    {"GU", "Guam", MBS_WEST},
    {"HI", "Hawaii", MBS_WEST},
    {"ID", "Idaho", MBS_WEST},
    {"MT", "Montana", MBS_WEST},
    {"NV", "Nevada", MBS_WEST},
    {"OR", "Oregon", MBS_WEST},
    {"UT", "Utah", MBS_WEST},
    {"WA", "Washington", MBS_WEST},
    {"AR", "Arkansas", MBS_SOUTHWEST},
    {"CO", "Colorado", MBS_SOUTHWEST},
    {"KS", "Kansas", MBS_SOUTHWEST},
    {"LA", "Louisiana", MBS_SOUTHWEST},
    {"MO", "Missouri", MBS_SOUTHWEST},
    {"NE", "Nebraska", MBS_SOUTHWEST},
    {"NM", "New Mexico", MBS_SOUTHWEST},
    {"OK", "Oklahoma", MBS_SOUTHWEST},
    {"TX", "Texas", MBS_SOUTHWEST},
    {"WY", "Wyoming", MBS_SOUTHWEST},
    {"AL", "Alabama", MBS_SOUTHEAST},
    {"FL", "Florida", MBS_SOUTHEAST},
    {"GA", "Georgia", MBS_SOUTHEAST},
    {"KY", "Kentucky", MBS_SOUTHEAST},
    {"MS", "Mississippi", MBS_SOUTHEAST},
    {"NC", "North Carolina", MBS_SOUTHEAST},
    {"PR", "Puerto Rico", MBS_SOUTHEAST},
    {"SC", "South Carolina", MBS_SOUTHEAST},
    {"TN", "Tennessee", MBS_SOUTHEAST},
    {"VI", "Virgin Islands", MBS_SOUTHEAST},
    {"CT", "Connecticut", MBS_NORTHEAST},
    {"DC", "District of Columbia", MBS_NORTHEAST},
    {"DE", "Delaware", MBS_NORTHEAST},
    {"MA", "Massachusetts", MBS_NORTHEAST},
    {"MD", "Maryland", MBS_NORTHEAST},
    {"ME", "Maine", MBS_NORTHEAST},
    {"NH", "New Hampshire", MBS_NORTHEAST},
    {"NJ", "New Jersey", MBS_NORTHEAST},
    {"NY", "New York", MBS_NORTHEAST},
    {"PA", "Pennsylvania", MBS_NORTHEAST},
    {"RI", "Rhode Island", MBS_NORTHEAST},
    {"VA", "Virginia", MBS_NORTHEAST},
    {"VT", "Vermont", MBS_NORTHEAST},
    {"WV", "West Virginia", MBS_NORTHEAST},
    {"IA", "Iowa", MBS_NORTH_CENTRAL},
    {"IL", "Illinois", MBS_NORTH_CENTRAL},
    {"IN", "Indiana", MBS_NORTH_CENTRAL},
    {"MI", "Michigan", MBS_NORTH_CENTRAL},
    {"MN", "Minnesota", MBS_NORTH_CENTRAL},
    {"ND", "North Dakota", MBS_NORTH_CENTRAL},
    {"OH", "Ohio", MBS_NORTH_CENTRAL},
    {"SD", "South Dakota", MBS_NORTH_CENTRAL},
    {"WI", "Wisconsin", MBS_NORTH_CENTRAL},
};

const char *mbs_region_name(mbs_region region) {
    return region < MBS_REGION_COUNT ? region_names[region] : "unknown";
}

mbs_status mbs_region_find(const char *name, mbs_region *region, mbs_error *error) {
    for (size_t i = 0; i < MBS_COUNT(states); i++) {
        if (mbs_same_name(name, states[i].code) || mbs_same_name(name, states[i].name)) {
            *region = states[i].region;
            return MBS_OK;
        }
    }
    for (mbs_region each = 0; each < MBS_REGION_COUNT; each++) {
        if (mbs_same_name(name, region_names[each])) {
            *region = each;
            return MBS_OK;
        }
    }
    return MBS_REFUSE(error,
                      "\"%.60s\" is not a state or a region; give a postal code such as CA, or "
                      "west, southwest, southeast, northeast or north central",
                      name);
}
