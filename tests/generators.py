"""Seeded random input, for tests in several folders."""


def random_expression(rng, depth):
    if not depth or rng.random() < 0.2:
        return rng.choice(["0", "1", "2", "7", "-3", "1/2", "K", "t", "99", "10^9", "10^40"])
    shapes = "(#+#) (#-#) (#*#) (#/#) (#)^(#) (#%#) (#//#) binomial(#,#) gcd(#,#) lcm(#,#) floor(#)"
    shapes += (
        " min(#,#) sqrt(#) log2(#) factorial(#) H(#) cases(#<#,#,#) sum(#*i,i,1,3) cases(#|#,#,#)"
    )
    first, *rest = rng.choice(shapes.split()).split("#")
    return first + "".join(random_expression(rng, depth - 1) + piece for piece in rest)
