from playwright.sync_api import expect

from dst import assets

MEANS = b"Hours;Flux (%)\n0;100\n1000;99,1\n2000;98,7\n3000;98,2\n4000;97,9\n5000;97,3\n6000;96,8\n"


def test_a_pdf_report_is_read_and_outlives_a_bad_upload_and_a_change_of_page(app):
    app.open("lm80")
    expect(app.answer).to_contain_text("Read 2 test conditions of 20 units each, with lumen maintenance up to 6,000 h.")
    app.upload("*lab*.pdf", (assets.EXAMPLE_DATA / "simulated_lm80_report.pdf").read_bytes())
    expect(app.answer).to_contain_text(
        "Read 6 test conditions of 20 units each, with lumen maintenance and color up to 10,000 h."
    )
    app.expand("How it was read")
    expect(app.main).to_contain_text("*lab*.pdf, page 3: forward voltage.")
    app.upload("bad.csv", b"hours,flux\n0,1\n1000,O.98\n2000,0.97\n")
    expect(app.main).to_contain_text('bad.csv, line 3: "O.98" is not a number.')
    app.click("Go back to")
    app.go("Design")
    app.go("Your LM-80 report")
    expect(app.answer).to_contain_text("Read 6 test conditions")


def test_a_pasted_table_is_completed_by_hand(app):
    app.open("lm80")
    app.click("Paste a table")
    app.page.locator("textarea").fill(MEANS.decode())
    app.click("Read the table")
    expect(app.main).to_contain_text("does not state the case temperature")
    app.expand("Correct it")
    app.fill("Condition 1: case (°C)", 850)
    app.click("Apply")
    expect(app.main).to_contain_text("The case temperature must be a number from -60 to 250 °C, not 850.")
    app.fill("Condition 1: case (°C)", 85)
    app.fill("Condition 1: units", 25)
    app.click("Apply")
    expect(app.answer).to_contain_text("Read 1 test condition of 25 units")
    expect(app.main.locator("table").first).to_contain_text("85 °C")
    expect(app.main).not_to_contain_text("does not state the case temperature")


def test_a_second_file_adds_color_and_the_template_downloads(app):
    app.open("lm80")
    assert b"case_c,current_ma,unit,hours,flux" in app.download("Download a template")
    app.upload("flux.csv", MEANS)
    app.page.get_by_text("Add the next file to the data in use").click()
    app.settle()
    app.upload("color.csv", b"hours,delta_uv\n0,0\n3000,0.0011\n6000,0.0019\n")
    expect(app.answer).to_contain_text("Read 1 test condition, with lumen maintenance and color")
    app.choose("Or pick an example", "van Driel")
    expect(app.answer).to_contain_text("Read 1 test condition of 24 units, with lumen maintenance up to 9,000 h.")


def test_a_file_in_an_unknown_language_is_rescued_by_setting_roles_which_the_project_keeps(app):
    rows = [f"{c};{u};{k};{100 - c * k / 100:.2f}" for c in (55, 85) for u in range(1, 11) for k in range(7)]
    app.open("lm80")
    app.upload("prófun.csv", "\n".join(["Hiti;Sýni;Tími;Ljós", *rows]).encode())
    expect(app.main).to_contain_text("No header was recognized as a time")
    for column, role in (("Tími", "time on test"), ("Ljós", "flux"), ("Sýni", "unit number"), ("Hiti", "case temp")):
        app.choose(f"Role of {column}", role)
    expect(app.main).to_contain_text("Are the times in hours?")
    app.choose("Unit of Tími", "kh")
    expect(app.answer).to_contain_text("Read 2 test conditions of 10 units each, with lumen maintenance up to 6,000 h.")
    app.reload()
    app.go("tm21")
    expect(app.answer).to_contain_text("At 70 °C, L70(6k) > 33,000 h")
