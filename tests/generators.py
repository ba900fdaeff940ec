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


def random_regime(rng):
    """Two quantities, the growing parameter and the others, as `ratio` takes them."""
    quantity = rng.choice(["F", "F", "F", "g", "S", "Z", "delivery_time"])
    other = rng.choice([quantity, quantity, "K", "bound"])
    if rng.random() < 0.5:
        names = ["wcc", "npr", "ywcc", "multiserver", "le", "cyclic"]
        t = rng.choice(["2", "3", "4", "K/2", "K/3", "K/4", "floor(K/3)", "K/2 - 1", "sqrt(K)"])
        L = rng.choice(["1", "2", "2", "3", "4", "K/6", "t"])
        grow, given = "K", {"t": t, "L": L}
    else:
        names = ["thm1", "thm2", "thm3", "thm5", "ywcc", "npr", "wcc", "balanced3", "balanced1"]
        t = rng.choice(["1", "2", "3", "Lambda/2", "Lambda/3"])
        L = rng.choice(["1", "2", "3", "threshold", "threshold"])
        grow, given = "Lambda", {"r": rng.choice("1223"), "t": t, "L": L}
    A, B = rng.choices(names, k=2)
    if "ywcc" in (A, B) and not given["L"].isdigit():
        given["m"] = "1"
    return f"{A}.{quantity}", f"{B}.{other}", grow, given


def random_rounded_regime(rng):
    """As `random_regime`, with a rounded root: the best Λ′ as L grows, or the floor of a root."""
    quantity = rng.choice(["g", "g", "F", "delivery_time"])
    if rng.random() < 0.25:
        given = {"t": "floor(K^(1/4))", "L": "t + 1"}
        return f"cyclic.{quantity}", "cyclic.K", "K", given
    L = rng.choice(["Lambda", "3*Lambda + 1", "threshold", "floor(Lambda/5)"])
    given = {"r": rng.choice("234"), "t": rng.choice("123"), "L": L}
    return f"thm5.{quantity}", rng.choice(["thm5.K", "thm5.bound", "thm1.g"]), "Lambda", given


def random_growth(rng, depth):
    """A positive expression in K, for large K, whose differences tend to cancel."""
    if not depth:
        atoms = (
            "K K+1 2*K+3 K^2+K K^2-1 sqrt(K) sqrt(K+2) log2(K) log(K+1) 2^K 2^(K+1) 3^K 2 3/2 pi"
        )
        more = "C(2*K,K) C(2*K+1,K) C(3*K,K) C(K^2,K) factorial(K) K^K (1+1/K)^K floor(sqrt(K))"
        return rng.choice(f"{atoms} {more}".split())
    shapes = "(#)+(#) (#)*(#) (#)/(#) (#)/(#) sqrt(#) (#)^2 log2(2+#) max(#,#) min(#,#)"
    first, *rest = rng.choice(shapes.split()).split("#")
    return first + "".join(random_growth(rng, rng.randrange(depth)) + piece for piece in rest)
