#include "core/alphabet.h"

uint8_t mask_of_letter(char letter)
{
    if (letter >= 'a' && letter <= 'z')
        letter = (char)(letter - 'a' + 'A');
    if (letter == 'T')
        return MASK_U;
    if (letter == 'X')
        return MASK_ANY;
    for (int mask = 1; mask < MASKS; mask++)
        if (mask_letter((uint8_t)mask) == letter)
            return (uint8_t)mask;
    return 0;
}
