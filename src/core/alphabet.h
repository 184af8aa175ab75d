/* A residue is a mask of the bases that it may be: A 1, C 2, G 4, U 8. */
#ifndef BF_CORE_ALPHABET_H
#define BF_CORE_ALPHABET_H
#include <stdbool.h>
#include <stdint.h>

enum { BASE_A, BASE_C, BASE_G, BASE_U, BASES };
enum { MASK_A = 1, MASK_C = 2, MASK_G = 4, MASK_U = 8, MASK_ANY = 15, MASKS = 16 };

/* Of an IUPAC letter in either case, with T as U and X as N; 0 for any other character. */
uint8_t mask_of_letter(char letter);

static inline char mask_letter(uint8_t mask)
{
    return "-ACMGRSVUWYHKDBN"[mask];
}

/* BASE_A to BASE_U, or BASES if the mask is ambiguous. */
static inline int mask_base(uint8_t mask)
{
    return "\4\0\1\4\2\4\4\4\3\4\4\4\4\4\4\4"[mask];
}

/* The bases that form AU, GC or GU with some base of the mask. */
static inline uint8_t mask_partners(uint8_t mask)
{
    return (uint8_t)((mask & MASK_A ? MASK_U : 0) | (mask & MASK_C ? MASK_G : 0) |
                     (mask & MASK_G ? MASK_C | MASK_U : 0) | (mask & MASK_U ? MASK_A | MASK_G : 0));
}

static inline uint8_t mask_complement(uint8_t mask)
{
    return (uint8_t)((mask & MASK_A) << 3 | (mask & MASK_C) << 1 | (mask & MASK_G) >> 1 |
                     (mask & MASK_U) >> 3);
}

static inline bool masks_can_pair(uint8_t a, uint8_t b)
{
    return (mask_partners(a) & b) != 0;
}

#endif
