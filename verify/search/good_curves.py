"""Curves with many affine points, by the size of their field. A seeded random search found them.

They are only suggestions: the construction counts the points and the genus itself.
"""

CURVES = {
    4: [
        "y^2 + y = x^3",  # genus 1, 8 points
        "y^3 + y^2 + y = x^4 + x",  # genus 3, 12 points
    ],
    5: [
        "y^2 + y = x^3 + x^2",  # genus 1, 9 points
        "y^3 + 4*y^2 + y = x^4",  # genus 3, 13 points
        "y^3 + y = 4*x^5 + x",  # genus 4, 15 points
        "y^4 + y^3 + y^2 + y = 4*x^5 + x",  # genus 6, 20 points
    ],
    7: [
        "y^2 + y = x^3 + 1",  # genus 1, 12 points
        "y^2 + 2*y = 6*x^5 + x^3 + x^2",  # genus 2, 14 points
        "y^3 + y^2 + 5*y = x^4 + 5*x^3 + x",  # genus 3, 18 points
    ],
    8: [
        "y^2 = x^3 + x*y + x^2 + 1",  # genus 1, 13 points
        "y^2 + y = x^5 + x^3",  # genus 2, 16 points
        "y^3 + y^2 = x^4 + x^2 + x",  # genus 3, 20 points
        "y^4 + y^2 + y = x^7",  # genus 9, 32 points
    ],
    9: [
        "y^2 = x^3 + x",  # genus 1, 15 points
        "y^2 + w^2*y = x^5 + x^4 + x",  # genus 2, 18 points
        "y^3 + y = x^4",  # genus 3, 27 points
    ],
    11: [
        "y^2 + y = x^3 + x",  # genus 1, 17 points
        "y^2 + 4*y = x^5",  # genus 2, 22 points
        "y^3 = x^4 + 4*x*y^2 + 5*y^2 + 8*x^2*y + 6*x*y + 5*x + 5",  # genus 3, 25 points
        "y^3 + 9*y = x^5",  # genus 4, 31 points
        "y^4 + 2*y^2 = x^5 + 1",  # genus 6, 35 points
    ],
    13: [
        "y^2 + 4*y = x^3",  # genus 1, 20 points
        "y^2 = 4*x^5 + 9*x^3 + 12*x",  # genus 2, 25 points
        "y^3 + 3*y^2 + 10*y = x^4",  # genus 3, 29 points
        "y^3 + 9*y^2 + y = 4*x^5 + 6*x^4 + x^2",  # genus 4, 31 points
        "y^3 + 9*y^2 + y = x^7 + 4*x^5 + 7*x^3 + 9*x + 12",  # genus 6, 37 points
        "y^3 + 5*y^2 + 4*y = 9*x^8 + x^4",  # genus 7, 39 points
        "y^4 + 7*y^3 + 7*y^2 + 6*y = x^7 + 5*x^4 + 8*x + 12",  # genus 9, 49 points
    ],
    16: [
        "y^2 + y = x^3 + x^2",  # genus 1, 24 points
        "y^2 + y = x^5",  # genus 2, 32 points
        "y^3 + y^2 + y = x^4 + x^2 + w^5*x",  # genus 3, 36 points
        "y^3 + y^2 = x^5 + 1",  # genus 4, 40 points
        "y^4 + y = x^5",  # genus 6, 64 points
    ],
    17: [
        "y^2 + 3*y = x^3 + 3*x^2",  # genus 1, 25 points
        "y^2 + 7*y = x^5 + 11*x^4 + 3*x^3 + 3*x^2 + 11*x + 1",  # genus 2, 31 points
        "y^3 + 2*y = x^4",  # genus 3, 35 points
        "y^4 = 3*x^5 + x",  # genus 6, 49 points
        "y^3 + 2*y = x^8",  # genus 7, 51 points
    ],
    19: [
        "y^2 + 5*y = x^3 + x^2",  # genus 1, 27 points
        "y^2 + 6*y = 12*x^5 + x^3 + x^2",  # genus 2, 34 points
        "y^3 + 14*y^2 + 2*y = 2*x^4 + x^2",  # genus 3, 39 points
        "y^3 + 10*y^2 + 8*y = 5*x^5 + x^4 + x^2",  # genus 4, 43 points
        "y^3 = 17*x^7 + x",  # genus 6, 55 points
        "y^4 + 5*y^3 + 10*y^2 + 7*y = 4*x^9",  # genus 12, 74 points
    ],
    23: [
        "y^2 + 2*y = 3*x^3 + x^2 + x",  # genus 1, 32 points
        "y^2 + 7*y = 21*x^5 + 19*x^3 + 2*x^2 + 2*x",  # genus 2, 39 points
        "y^2 + 6*y = x^7 + 9*x^6 + 9*x^5 + 22*x^4 + 22*x^3 + 17*x^2 + 20*x + 22",  # genus 3, 44 points
        "y^3 + 19*y^2 + 2*y = x^5 + 13*x^3 + 5*x^2",  # genus 4, 47 points
        "y^4 + 13*y^2 = x^5 + x^4 + 18*x^3 + 8*x^2 + 10*x + 22",  # genus 6, 55 points
        "y^4 + 11*y^3 + 16*y^2 + 5*y = x^7 + 2*x^3 + 12*x",  # genus 9, 61 points
        "y^3 + 7*y = x^11",  # genus 10, 69 points
    ],
    25: [
        "y^2 + y = x^3",  # genus 1, 35 points
        "y^2 = x^5 + x",  # genus 2, 45 points
        "y^3 + w^12*y^2 + w^6*y = x^4",  # genus 3, 51 points
        "y^3 = x^5 + x",  # genus 4, 65 points
        "y^3 + w^11*y^2 + w^4*y = w*x^8",  # genus 7, 75 points
        "y^5 + y = x^6",  # genus 10, 125 points
    ],
    27: [
        "y^2 + w^7*y = x^3 + w*x^2 + x",  # genus 1, 37 points
        "y^2 + w^11*y = w^13*x^5 + w^15*x^4 + w^24*x^3 + w^23*x^2 + w^17*x + w^6",  # genus 2, 45 points
        "y^3 + w^13*y = w^13*x^4 + x^3 + x^2",  # genus 3, 54 points
        "y^3 + w^21*y = w^25*x^7 + w^12*x^5 + w^25*x^3",  # genus 6, 63 points
        "y^3 + w^13*y = w^13*x^10 + x^4",  # genus 9, 81 points
    ],
    29: [
        "y^2 + y = x^3 + 2*x^2",  # genus 1, 39 points
        "y^2 = x^5 + 19*x^3 + 7*x",  # genus 2, 49 points
        "y^2 + 12*y = x^7 + 1",  # genus 3, 56 points
        "y^3 + 4*y^2 = 19*x^5 + 19*x^3 + 6*x + 23",  # genus 4, 59 points
        "y^3 + 19*y = x^7",  # genus 6, 71 points
        "y^4 + 25*y^2 = x^7 + 17",  # genus 9, 91 points
    ],
    31: [
        "y^2 + 8*y = x^3 + 1",  # genus 1, 42 points
        "y^2 + 10*y = x^5 + 8*x^4 + 13*x",  # genus 2, 51 points
        "y^3 + 14*y^2 + 24*y = x^4 + 20*x^3 + 23*x",  # genus 3, 60 points
        "y^2 + 9*y = 26*x^9 + x^6 + x^3",  # genus 4, 62 points
        "y^4 + 27*y^3 + 24*y^2 + 22*y = x^5 + 8",  # genus 6, 80 points
        "y^3 + 26*y^2 + 18*y = x^10",  # genus 9, 91 points
    ],
    32: [
        "y^2 = x^3 + x*y + 1",  # genus 1, 43 points
        "y^2 = x^5 + x^2*y + x^3 + x",  # genus 2, 51 points
        "y^3 = x^4 + x*y^2 + x*y + 1",  # genus 3, 62 points
        "y^2 + y = x^9 + x^5",  # genus 4, 64 points
        "y^4 + w^6*y^2 + w^29*y = w^4*x^5 + x^4 + x^3",  # genus 6, 72 points
        "y^3 + y^2 = x^8 + x^6 + x^5 + x^3 + x^2 + x",  # genus 7, 74 points
        "y^4 + w^23*y^2 + w^24*y = x^7 + x^5 + x^4 + x",  # genus 9, 80 points
    ],
}
