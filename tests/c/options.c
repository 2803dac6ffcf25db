/* Setting and reading options, and the option table. */
#include "problems.h"

static void errors_name_the_option_the_value_and_the_rule(void) {
    armijo_solver *s = armijo_new(2);
    double v[] = {1, -3};
    CHECK_SAYS(s, armijo_set_number(s, "gtoll", 1), ARMIJO_BAD_OPTION, "did you mean gtol");
    CHECK_SAYS(s, armijo_set_text(s, "method", "cglik"), ARMIJO_BAD_OPTION, "did you mean cglike");
    CHECK_SAYS(s, armijo_set_number(s, "tau", 1.5), ARMIJO_BAD_OPTION, "tau cannot be 1.5: it must be 0 <= tau < 1");
    CHECK_SAYS(s, armijo_set_number(s, "memory", 1e9), ARMIJO_BAD_OPTION, "1000");
    CHECK_SAYS(s, armijo_set_number(s, "maxiter", 2.5), ARMIJO_BAD_OPTION, "whole number");
    CHECK_SAYS(s, armijo_set_text(s, "gtol", "small"), ARMIJO_BAD_OPTION, "small");
    CHECK_SAYS(s, armijo_set_number(s, "method", 1), ARMIJO_BAD_OPTION, "cglike");
    CHECK_SAYS(s, armijo_set_number(s, "lower", 0), ARMIJO_BAD_OPTION, "n numbers");
    CHECK_SAYS(s, armijo_set_vector(s, "gtol", v), ARMIJO_BAD_OPTION, "gtol");
    CHECK_SAYS(s, armijo_set_vector(s, "preconditioner", v), ARMIJO_BAD_OPTION, "-3 at index 1");
    CHECK_SAYS(s, armijo_set_number(s, "constraints", 1), ARMIJO_BAD_OPTION, "constraints");
    CHECK_OK(s, solve_rosenbrock(s));
    CHECK(same_as_undisturbed(s));

    armijo_set_text(s, "method", "fr");
    armijo_set_number(s, "memory", 5);
    CHECK_SAYS(s, solve_rosenbrock(s), ARMIJO_BAD_OPTION, "memory cannot be 5 with method fr");
    armijo_free(s);
}

static void case_does_not_matter_and_scipys_names_work(void) {
    const char *names[] = {"CGLike", "L-BFGS-B", "BFGS", "CG"};
    armijo_solver *s = armijo_new(2);
    for (size_t i = 0; i < COUNT(names); i++) {
        CHECK_OK(s, armijo_set_text(s, "Method", names[i]));
        CHECK_HAS(armijo_get_text(s, "method"), "cglike");
        CHECK_OK(s, solve_rosenbrock(s));
    }
    armijo_free(s);
}

static void every_method_descends(void) {
    const char *methods[] = {"cglike", "lbfgs", "hs", "fr", "prp", "cd", "ls", "dy", "hz", "mfr", "sd"};
    armijo_solver *s = armijo_new(2);
    armijo_set_number(s, "ftarget", 0.01);
    for (size_t i = 0; i < COUNT(methods); i++) {
        CONTEXT("%s", methods[i]);
        CHECK_OK(s, armijo_set_text(s, "method", methods[i]));
        CHECK_STATUS(s, solve_rosenbrock(s), ARMIJO_TARGET_REACHED);
        CHECK(consistent(s, rosenbrock, NULL));
    }
    armijo_free(s);
}

static void values_read_back(void) {
    armijo_solver *s = armijo_new(2);
    CHECK(isnan(armijo_get_number(s, "gtol")) && isnan(armijo_get_number(s, "method")) && isnan(armijo_get_number(s, "gtoll")));
    CHECK(!armijo_get_text(s, "checkpoint") && !armijo_get_text(s, "tau"));
    CHECK_OK(s, armijo_set_text(s, "gtol", "1e-9"));
    CHECK_STATUS(s, armijo_set_number(s, "gtol", -1), ARMIJO_BAD_OPTION);
    CHECK_EQUAL(armijo_get_number(s, "gtol"), 1e-9);
    CHECK_OK(s, armijo_set_text(s, "checkpoint", "a b.checkpoint"));
    CHECK_HAS(armijo_get_text(s, "checkpoint"), "a b.checkpoint");

    armijo_set_number(s, "maxiter", 17); /* it wins over a preset that comes later */
    armijo_set_text(s, "preset", "paper");
    CHECK_EQUAL(armijo_get_number(s, "maxiter"), 17);
    CHECK_EQUAL(armijo_get_number(s, "memory"), 0);
    armijo_set_text(s, "maxiter", NULL);
    CHECK_EQUAL(armijo_get_number(s, "maxiter"), 4000);
    armijo_free(s);
}

static void every_row_of_the_table_is_true(void) {
    const char *fields[] = {"name", "type", "range", "default", "help", "live"};
    armijo_solver *idle = armijo_new(2), *running = armijo_new(2);
    double x[] = {1, 2};
    size_t row = 0;
    armijo_start(running, x);
    for (const char *name; (name = armijo_option_info(row, "name")); row++) {
        CONTEXT("%s", name);
        for (size_t i = 0; i < COUNT(fields); i++) CHECK(armijo_option_info(row, fields[i]) && *armijo_option_info(row, fields[i]));
        CHECK(!armijo_option_info(row, "colour"));

        char *end;
        const char *fallback = armijo_option_info(row, "default");
        double number = strcmp(fallback, "inf") ? strtod(fallback, &end) : (end = NULL, INFINITY);
        if (end != fallback) CHECK_EQUAL(armijo_get_number(idle, name), number);
        if (strcmp(armijo_option_info(row, "type"), "path") != 0) CHECK_OK(idle, armijo_set_text(idle, name, fallback));
        CHECK_SAYS(idle, armijo_set_number(idle, name, NAN), ARMIJO_BAD_OPTION, armijo_option_info(row, "range"));

        int live = *armijo_option_info(row, "live") == '1';
        CHECK_STATUS(running, armijo_set_text(running, name, NULL), live ? ARMIJO_OK : ARMIJO_OUT_OF_ORDER);
    }
    CHECK(row >= 15 && !armijo_option_info((size_t)-1, "name"));
    armijo_free(idle);
    armijo_free(running);
}

static void a_template_leaves_the_variables_to_the_host(void) {
    armijo_solver *s = armijo_new(2);
    double steps[] = {1, -3};
    size_t index = 0;
    CHECK_SAYS(s, armijo_set_vector(s, "max_step", steps), ARMIJO_BAD_OPTION, "counting from 0");
    CHECK_HAS(armijo_template(s), "{0}");
    CHECK(armijo_template_variable(s, 0, 0, &index));
    CHECK_EQUAL(index, 1);
    CHECK(!armijo_template_variable(s, 0, 1, &index));
    CHECK(!armijo_template_variable(s, 1, 0, &index));
    armijo_free(s);
}

TEST_MAIN(CASE(errors_name_the_option_the_value_and_the_rule), CASE(case_does_not_matter_and_scipys_names_work),
          CASE(every_method_descends), CASE(values_read_back), CASE(every_row_of_the_table_is_true),
          CASE(a_template_leaves_the_variables_to_the_host))
